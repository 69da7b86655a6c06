import { hash } from "node:crypto";
import { desc, eq } from "drizzle-orm";
import { eventJobs, jobRuns } from "@/db/jobs";
import { linkIfAny } from "@/lib/estate/applications/find";
import { canonicalJson } from "@/lib/kernel/audit/chain";
import { type Event, report } from "@/lib/estate/event-records/event";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import { checkJob } from "./check-job";
import { findJob, type Job } from "./job";
import type { JobRun } from "./job-run";
import { namesOf, settleParameters, submitted } from "./parameters";
import { hiddenValues, holdPasswords } from "./passwords";
import type { Hold, SettledJob, Values } from "@/lib/platform/vocabulary/job-shapes";

export function settled({ name, version, text, host, highestCode, mark }: Job, values: Values): SettledJob {
  return { name, version, text, host, highestCode, mark, values };
}

async function valuesOfEvent(db: Database, event: Event): Promise<Values> {
  const values: Values = { APPLIC: event.application.name, EVENT: event.name };
  for (const [side, status] of [
    ["FROM", event.from],
    ["TO", event.to],
  ] as const) {
    const link = await linkIfAny(db, event.application, status);
    values[`STATUS-${side}`] = status.name;
    values[`LIBRARY-${side}`] = link?.library ?? event.application.name;
    if (typeof link?.dbid === "number" && typeof link.fnr === "number")
      values[`FUSER-${side}`] = `(${link.dbid},${link.fnr})`;
  }
  return values;
}

export async function unpinJob(tx: Database, event: Event): Promise<void> {
  await tx.delete(eventJobs).where(eq(eventJobs.eventId, event.id));
}

/** At validation: makes the job's present text and the values part of the plan. */
export async function pinJob(tx: Database, config: Config, event: Event): Promise<void> {
  const { job: name, jobParameters } = event.options;
  if (!name) return;
  const found = await findJob(tx, name, "share");
  const job = settled(
    found,
    await settleParameters(config, found, jobParameters ?? {}, await valuesOfEvent(tx, event)),
  );
  checkJob(config, submitted(job, "USER"));
  await tx
    .insert(eventJobs)
    .values({ eventId: event.id, job })
    .onConflictDoUpdate({ target: eventJobs.eventId, set: { job } });
}

export async function pinnedJob(db: Database, event: Event): Promise<SettledJob | undefined> {
  if (!event.options.job) return undefined;
  return (await db.select().from(eventJobs).where(eq(eventJobs.eventId, event.id)))[0]?.job;
}

/** What the job adds to the plan's hash: nothing for an event without one, whose hash so stays what it was. */
export async function hashOfJob(db: Database, event: Event): Promise<string> {
  const job = await pinnedJob(db, event);
  return job ? hash("sha256", canonicalJson(job)) : "";
}

export async function lastRunOf(db: Database, event: Event): Promise<JobRun | undefined> {
  return (
    await db.select().from(jobRuns).where(eq(jobRuns.eventId, event.id)).orderBy(desc(jobRuns.id)).limit(1)
  )[0];
}

/** The job that the event's next run would start. One that has succeeded, or may be on its host, is not started again. */
export async function jobToStart(db: Database, event: Event): Promise<SettledJob | undefined> {
  const job = await pinnedJob(db, event);
  const last = job && (await lastRunOf(db, event));
  return !last || ["queued", "failed", "cancelled"].includes(last.state) ? job : undefined;
}

/** At submission: takes the passwords that the event's job needs. */
export async function holdEventPasswords(
  { tx, config, user }: { tx: Database; config: Config; user: { name: string } },
  event: Event,
  given: Values = {},
  { later = false } = {},
): Promise<Hold | undefined> {
  const job = await jobToStart(tx, event);
  if (!job && !event.options.job && Object.keys(given).length > 0)
    throw new Refusal(
      "invalid",
      "password-not-asked",
      `${event.name} has no job, so it takes no password.`,
      "passwords",
    );
  if (!job) return undefined;
  const asked = namesOf(config, job, "password");
  if (later && asked.length > 0) {
    throw new Refusal(
      "conflict",
      "password-not-stored",
      `${event.name} cannot be scheduled: its job asks for ${listSome(asked)}, and a password is never stored. Submit it at that time, or have the operator list it under "jobSecrets" in config.json.`,
    );
  }
  return holdPasswords(config, submitted(job, user.name), given);
}

/** At step 1: a job that could not start must stop the event before anything has changed. */
export async function requireRunnableJob(tx: Database, config: Config, event: Event): Promise<void> {
  const job = await jobToStart(tx, event);
  if (!job) return;
  checkJob(config, submitted(job, event.task?.actor.username ?? ""));
  hiddenValues(config, job, event.task?.hold);
  const { version } = await findJob(tx, job.name);
  if (version !== job.version)
    await report(
      tx,
      event,
      "warning",
      `The job ${job.name} was edited after validation. The approved version ${job.version} is what runs.`,
    );
}
