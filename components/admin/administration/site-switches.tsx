"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { ActionButton } from "@/components/primitives/ui/action-button";
import { Select } from "@/components/primitives/ui/fields";
import { FailureNotice } from "@/components/primitives/ui/notice";

export function ExitSwitch({ name, on }: { name: string; on: boolean }): ReactNode {
  const action = useAction();
  const label = `Switch ${on ? "off" : "on"}`;
  return (
    <div className="flex flex-col items-end gap-2 text-left">
      <ActionButton
        small
        action={action}
        onClick={() => action.run(() => change("exit.switch", { exit: name, on: !on }))}
      >
        {label} <span className="sr-only">{name}</span>
      </ActionButton>
      <FailureNotice failure={action.failure} />
    </div>
  );
}

const settings = [
  ["N", "N: off at first"],
  ["Y", "Y: on at first"],
  ["D", "D: always off"],
  ["A", "A: always on"],
] as const;

export function ApplymodSetting({ number, setting }: { number: number; setting: string }): ReactNode {
  const action = useAction();
  return (
    <>
      <Select
        aria-label={`Default of applymod ${number}`}
        className="min-w-36"
        choices={settings}
        value={setting}
        onChange={({ target: { value } }) =>
          action.run(() => change("applymod.set", { applymod: String(number), setting: value }))
        }
      />
      <FailureNotice failure={action.failure} />
    </>
  );
}
