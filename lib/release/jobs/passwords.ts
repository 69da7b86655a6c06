import { randomUUID } from "node:crypto";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";
import { substitute } from "./jcl/substitute";
import { HIDDEN, namesOf } from "./parameters";
import type { Hold, SettledJob, Values } from "@/lib/platform/vocabulary/job-shapes";

// A password stays in the memory of the process that was given it. The database has only a ticket, which tells other
// processes to leave that work alone for a while. If the holder has died, whoever takes over asks for the password again.

const LEFT_TO_HOLDER = 30_000;
const KEPT_AT_MOST = 12 * 3600_000;
const held = new Map<string, Values>();

/** Checks that these are the passwords that the job asks for, and keeps them. */
export function holdPasswords(config: Config, job: SettledJob, given: Values): Hold | undefined {
  const wanted = namesOf(config, job, "password");
  const unknown = Object.keys(given).filter((name) => !wanted.includes(name));
  if (unknown.length > 0)
    throw new Refusal(
      "invalid",
      "password-not-asked",
      `The job ${job.name} asks for no password called ${listSome(unknown)}. Leave it out.`,
      "passwords",
    );
  const missing = wanted.find((name) => !given[name]);
  if (missing) throw askAgain(job, missing);
  if (wanted.length === 0) return undefined;
  const secrets = namesOf(config, job, "secret").map((name) => [name, HIDDEN]);
  substitute(job, { ...Object.fromEntries(secrets), ...job.values, ...given });
  const ticket = randomUUID();
  held.set(ticket, given);
  setTimeout(() => held.delete(ticket), KEPT_AT_MOST).unref();
  return { ticket, until: Date.now() + LEFT_TO_HOLDER };
}

export function isHeldElsewhere(hold: Hold | null | undefined): boolean {
  return !!hold && !held.has(hold.ticket) && Date.now() < hold.until;
}

export function forgetPasswords(hold: Hold | null | undefined): void {
  if (hold) held.delete(hold.ticket);
}

function askAgain({ name, mark }: SettledJob, parameter: string): Refusal {
  return new Refusal(
    "invalid",
    "password-needed",
    `The job ${name} needs ${mark}${parameter}, which Paceline never stores. Submit it from its page or the command line, which ask for it. For a run that nobody attends, the operator can list it under "jobSecrets" in config.json.`,
    "passwords",
  );
}

/** The values of all the job's hidden parameters. */
export function hiddenValues(config: Config, job: SettledJob, hold: Hold | null | undefined): Values {
  const values = { ...held.get(hold?.ticket ?? "") };
  for (const name of namesOf(config, job, "password")) if (!values[name]) throw askAgain(job, name);
  for (const name of namesOf(config, job, "secret")) {
    const variable = config.jobSecrets[name] as string;
    values[name] = process.env[variable] ?? "";
    if (!values[name])
      throw new Refusal(
        "unavailable",
        "password-variable-unset",
        `The job ${job.name} needs ${job.mark}${name}, but ${variable} is not set. Ask the operator.`,
      );
  }
  return values;
}

/** JES and programs echo their input, often in upper case. */
export function hide(text: string, secrets: readonly string[]): string {
  const patterns = [...secrets]
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .map((secret) => secret.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));
  return patterns.length > 0 ? text.replace(new RegExp(patterns.join("|"), "gi"), HIDDEN) : text;
}
