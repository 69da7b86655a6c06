"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { Run } from "./views";

/** For a run that has not ended. It also keeps the page up to date while the run is being worked on. */
export function OpenRunActions({ run: { run, stalled, event, cancelledBy } }: { run: Run }): ReactNode {
  const router = useRouter();
  useEffect(() => {
    if (stalled) return;
    const timer = setInterval(() => router.refresh(), 1000);
    return () => clearInterval(timer);
  }, [stalled, router]);
  return (
    <>
      {stalled && !event && (
        <FormDialog
          trigger={<Button variant="primary">Look again…</Button>}
          title={`Follow run ${run} again`}
          description="Paceline asks the host for this job. It is never sent a second time."
          submitLabel="Look again"
          submit={() => change("job.resume", { run })}
        />
      )}
      {(stalled || !cancelledBy) && (
        <FormDialog
          trigger={<Button>Cancel the run…</Button>}
          title={`Cancel run ${run}`}
          description="What its steps have done stays done. A job that its host does not know is given up."
          submitLabel="Cancel the run"
          danger
          submit={() => change("job.cancel", { run })}
        />
      )}
    </>
  );
}
