import { warmThreads } from "@/lib/platform/contents/threads";
import { COPIED } from "@/lib/platform/vocabulary/event-states";
import { bindSubordinates } from "@/lib/release/steps/bind-subordinates";
import { compileVersions } from "@/lib/release/steps/compile-versions";
import { stageAndCopy } from "@/lib/release/steps/copy-versions";
import { createVersions } from "@/lib/release/steps/create-versions";
import { lockApplication } from "@/lib/release/steps/lock-application";
import type { Placing } from "@/lib/release/steps/placing";
import { completeStep, type Run } from "@/lib/release/steps/run";
import { writeWorkFile } from "@/lib/release/steps/send-work-file";
import { unlock } from "@/lib/release/steps/unlock";

/** Goes on from the first step that is not complete. A reset event is at step 1, and does that again. */
export async function runSteps(run: Run, place: Placing): Promise<void> {
  const { event } = run;
  warmThreads(event.objectCount);
  if (event.step <= 1) await lockApplication(run);
  if (event.step < 2) await completeStep(run, 2, (tx) => createVersions(tx, event));
  if (event.step < 3) await completeStep(run, 3, async (tx) => (await bindSubordinates(tx, event)).outcome);
  if (event.step < 4) await compileVersions(run);
  if (event.step < COPIED) await writeWorkFile(run);
  if (event.step < COPIED) await stageAndCopy(run, place);
  await unlock(run);
}
