import { warmThreads } from "@/lib/contents/threads";
import { writeWorkFile } from "@/lib/exchange/send";
import { COPIED } from "../states";
import { bindSubordinates } from "./bind-subordinates";
import { compileVersions } from "./compile-versions";
import { stageAndCopy } from "./copy-versions";
import { createVersions } from "./create-versions";
import { lockApplication } from "./lock-application";
import { completeStep, type Run } from "./run";
import { unlock } from "./unlock";

/** Goes on from the first step that is not complete. A reset event is at step 1, and does that again. */
export async function runSteps(run: Run): Promise<void> {
  const { event } = run;
  warmThreads(event.objectCount);
  if (event.step <= 1) await lockApplication(run);
  if (event.step < 2) await completeStep(run, 2, (tx) => createVersions(tx, event));
  if (event.step < 3) await completeStep(run, 3, async (tx) => (await bindSubordinates(tx, event)).outcome);
  if (event.step < 4) await compileVersions(run);
  if (event.step < COPIED) await writeWorkFile(run);
  if (event.step < COPIED) await stageAndCopy(run);
  await unlock(run);
}
