import { useQueryClient } from "@tanstack/react-query";
import { unstable_rethrow, useRouter } from "next/navigation";
import { useState, useTransition } from "react";
import type { Failure, Result } from "@/lib/web/gateway";
import { noAnswer } from "./request";

export interface Afterwards<Data> {
  onDone?: (data: Data) => void;
  goTo?: (data: Data) => string;
}

export interface Action {
  /** True until the page shows the outcome. */
  pending: boolean;
  failure: Failure | undefined;
  run<Data>(work: () => Promise<Result<Data>>, afterwards?: Afterwards<Data>): void;
}

/** Runs server actions, as in `run(() => change("event.submit", { event }))`, then has the page read again. */
export function useAction(): Action {
  const router = useRouter();
  const queries = useQueryClient();
  const [pending, startTransition] = useTransition();
  const [failure, setFailure] = useState<Failure>();
  return {
    pending,
    failure,
    run(work, { onDone, goTo } = {}) {
      if (pending) return;
      setFailure(undefined);
      startTransition(async () => {
        const result = await work().catch((error) => {
          // An action that redirects says so by throwing.
          unstable_rethrow(error);
          return noAnswer;
        });
        if (!result.ok) return setFailure(result);
        // What a page that is being left has read may be gone now.
        if (!goTo) await queries.invalidateQueries();
        startTransition(() => {
          onDone?.(result.data);
          if (goTo) router.push(goTo(result.data));
          router.refresh();
        });
      });
    },
  };
}
