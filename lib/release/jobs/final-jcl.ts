import { eq } from "drizzle-orm";
import { events } from "@/db/events";
import { auditedTransaction } from "@/lib/kernel/audit/audited-transaction";
import { isExitOn, passExit } from "@/lib/platform/exit-runner/exit-scope";
import { exitFault } from "@/lib/platform/exit-runner/run-exit";
import { checkJob } from "./check-job";
import { substitute } from "./jcl/substitute";
import { auditOfRun, type Turn } from "./job-run";
import { HIDDEN, shownJcl } from "./parameters";
import { hiddenValues } from "./passwords";

export interface FinalJcl {
  /** With its passwords. It is never recorded. */
  jcl: string;
  /** Line for line the same, with the passwords hidden. */
  shown: string;
}

/** The one place that JCL passes on its way to either runner, once for each run. */
export async function finalJcl(turn: Turn): Promise<FinalJcl> {
  const {
    runtime: { config },
    run,
    secrets,
  } = turn;
  const hidden = hiddenValues(config, run.job, run.hold);
  secrets.push(...Object.values(hidden));
  const final = await passSubmissionExit(turn, {
    jcl: substitute(run.job, { ...run.job.values, ...hidden }),
    shown: shownJcl(run.job),
  });
  checkJob(config, run.job, final.shown);
  return final;
}

const LINES_FOR_EXIT = 10;

/** The exit sees no password. A line that has one goes on as it was, wherever the exit moves it. */
async function passSubmissionExit({ db, run }: Turn, final: FinalJcl): Promise<FinalJcl> {
  if (!isExitOn("jobSubmission")) return final;
  const [real, shown] = [final.jcl.trimEnd().split("\n"), final.shown.trimEnd().split("\n")];
  const given = shown.slice(0, LINES_FOR_EXIT);
  const [event] =
    run.eventId === null
      ? []
      : await db.select({ name: events.name }).from(events).where(eq(events.id, run.eventId));
  const { lines } = await passExit(
    "jobSubmission",
    { job: run.job.name, event: event?.name ?? null, lines: given },
    `the job ${run.job.name}`,
  );
  if (!lines || lines.join("\n") === given.join("\n")) return final;
  const unused: (string | undefined)[] = [...given];
  const restored = lines.map((line) => {
    const at = unused.indexOf(line);
    if (at < 0 && line.includes(HIDDEN) && !line.startsWith("//*"))
      throw exitFault("jobSubmission", "changed a line that holds a password");
    if (at >= 0) unused[at] = undefined;
    return real[at] ?? line;
  });
  await auditedTransaction(db, run.actor, async (_tx, audit) =>
    audit(auditOfRun(run, "changed-by-exit", { lines })),
  );
  const withRest = (first: string[], all: string[]): string =>
    `${[...first, ...all.slice(LINES_FOR_EXIT)].join("\n")}\n`;
  return { jcl: withRest(restored, real), shown: withRest(lines, shown) };
}
