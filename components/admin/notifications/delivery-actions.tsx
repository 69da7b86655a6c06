"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { ActionButton } from "@/components/primitives/ui/action-button";
import { FilterBar } from "@/components/primitives/ui/filters";
import { FailureNotice } from "@/components/primitives/ui/notice";

export function DeliveryActions({ children: filters }: { children: ReactNode }): ReactNode {
  const action = useAction();
  return (
    <>
      <FilterBar>
        {filters}
        <div className="ml-auto flex gap-2">
          <ActionButton action={action} onClick={() => action.run(() => change("notification.retry", {}))}>
            Retry now
          </ActionButton>
          <ActionButton action={action} onClick={() => action.run(() => change("notification.test", {}))}>
            Send a test
          </ActionButton>
        </div>
      </FilterBar>
      <FailureNotice failure={action.failure} />
    </>
  );
}
