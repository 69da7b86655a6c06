import type { OutputOf } from "@/lib/assembly/operations/registry";
import { facts, sections, shortTime, table } from "@/lib/cli/terminal/output";

const HERE = "the local runner";

export function describeJob(job: OutputOf<"job.show">): string {
  return sections(
    facts({
      Job: job.name,
      Version: job.supplied ? "comes with Paceline" : job.version,
      "Runs on": job.host ?? HERE,
      "Highest code": job.highestCode,
      Parameters: job.parameters.map(({ name, kind }) => `${job.mark}${name} (${kind})`).join(", "),
      Paths: job.paths.map(({ application, from, to }) => `${application} ${from} → ${to}`).join(", "),
      Description: job.description,
      Keywords: job.keywords.join(", "),
    }),
    job.text.trimEnd() || "It has no text yet.",
    job.history.length > 0 &&
      table(
        job.history,
        {
          VERSION: (v) => v.version,
          SAVED: (v) => shortTime(v.savedAt),
          BY: (v) => v.savedBy,
          COMMENT: (v) => v.comment,
        },
        "",
      ),
  );
}

export function runTable(runs: OutputOf<"job.runs">["items"]): string {
  return table(
    runs,
    {
      RUN: (r) => r.run,
      JOB: (r) => r.job,
      EVENT: (r) => r.event,
      STATE: (r) => (r.stalled ? "not followed" : r.state),
      RESULT: (r) => r.result,
      SUBMITTED: (r) => shortTime(r.submittedAt),
      BY: (r) => r.submittedBy,
    },
    "No runs.",
  );
}

export function describeRun(run: OutputOf<"job.showRun">): string {
  return sections(
    facts({
      Run: run.run,
      Job: `${run.job}, version ${run.version}`,
      Event: run.event,
      On: [run.host ?? HERE, run.onHost].filter(Boolean).join(" as "),
      State: run.stalled ? "not followed" : run.state,
      Result: run.result,
      Cause: run.failure,
    }),
    run.steps.length > 0 &&
      table(
        run.steps,
        {
          STEP: (s) => s.name,
          PROGRAM: (s) => s.program,
          RESULT: (s) => (s.abend ? `ABEND ${s.abend}` : (s.code ?? "bypassed")),
        },
        "",
      ),
    ...run.outputs.map(({ step, name, text }) => `--- ${step} ${name}\n${text.trimEnd()}`),
  );
}

/** What an authorizer approves along with the objects. */
export function describeEventJob(job: OutputOf<"job.ofEvent">): string | false {
  if (!job) return false;
  const heading = `Job ${job.name}, version ${job.version}, on ${job.host ?? HERE}, up to code ${job.highestCode}:`;
  return sections(`${heading}\n${job.jcl.trimEnd()}`, job.runs.length > 0 && runTable(job.runs));
}
