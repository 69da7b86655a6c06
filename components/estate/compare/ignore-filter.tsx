"use client";

import { type ReactNode, startTransition, useOptimistic } from "react";
import { IgnoreMenu } from "@/components/shared/diff/ignore-menu";
import { useQueryString } from "@/components/primitives/ui/use-query-string";
import { ignoreOf } from "./compare-query";

/** `?ignore=`. A tick shows at once, so that a second one adds to it while the page is still being read. */
export function IgnoreFilter(): ReactNode {
  const query = useQueryString();
  const [ignore, show] = useOptimistic(ignoreOf(query.get("ignore")));
  return (
    <IgnoreMenu
      ignore={ignore}
      onChange={(next) =>
        startTransition(() => {
          show(next);
          query.set({ ignore: next.join(",") });
        })
      }
    />
  );
}
