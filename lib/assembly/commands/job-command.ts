import { setTimeout as sleep } from "node:timers/promises";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";
import { refusalAt } from "./deck-statements";
import type { Outcome } from "./outcome";
import type { Session } from "./session";
import type { TokenCursor } from "./token-cursor";

export interface SubmitJob {
  verb: "submit-job";
  job: string;
  parameters?: Record<string, string>;
}

/** PAC asks for a job's values in a window. In a deck they follow PARAMETER, as NAME=value. */
export function readParameters(cursor: TokenCursor): Record<string, string> {
  const values = new Map<string, string>();
  do {
    const { place } = cursor;
    const name = /^\W?([A-Z][\w-]*)=./.exec(cursor.peek())?.[1];
    if (!name) throw cursor.expected("a parameter as NAME=value");
    if (values.has(name)) throw refusalAt(place, `${name} is given twice. Keep one.`);
    values.set(name, cursor.text("a parameter").replace(/^[^=]*=/, ""));
  } while (
    /^\W?[A-Z][\w-]*=./.test(cursor.peek()) &&
    !/^(?:REPLACE|EXPAND|WORKFILE|CAT|JOB|FTT)=/.test(cursor.peek())
  );
  return Object.fromEntries(values);
}

export function readSubmitJob(cursor: TokenCursor): SubmitJob {
  const job = cursor.name("the name of the job", "job");
  return {
    verb: "submit-job",
    job,
    ...cursor.clauses({ PARAMETER: () => ({ parameters: readParameters(cursor) }) }),
  };
}

/** Ends when the run has, or when it waits for a person. */
export async function waitForRun(
  { call, finishRun }: Session,
  run: number,
): Promise<OutputOf<"job.showRun">> {
  await finishRun?.(run);
  for (;;) {
    const shown = await call("job.showRun", { run });
    if (shown.endedAt || shown.stalled) return shown;
    await sleep(500);
  }
}

export async function runSubmitJob(session: Session, { job, parameters }: SubmitJob): Promise<Outcome> {
  const { run, state, result, failure } = await waitForRun(
    session,
    (await session.call("job.submit", { job, parameters })).run,
  );
  if (state !== "succeeded") throw new Refusal("conflict", "job-failed", `Run ${run} of ${job}: ${failure}`);
  return { state: `run ${run} ended with ${result}` };
}
