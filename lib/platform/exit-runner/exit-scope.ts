import { AsyncLocalStorage } from "node:async_hooks";
import type { Answer, ExitName, Exits } from "@/exits";
import type { Actor } from "@/lib/kernel/access/actor";
import { text } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import { readSetting } from "@/lib/platform/runtime/stored-settings";
import { catalog, describeExit } from "./catalog";
import { locateExit } from "./exit-files";
import { exitFault, runExit } from "./run-exit";

export const EXITS = "exits";

interface Scope {
  config: Config;
  actor: Actor;
  on: readonly string[];
  addresses: Map<ExitName, Promise<string>>;
}

// Exits are called from deep inside planning and running, which otherwise have no use for the actor or the configuration.
const scope = new AsyncLocalStorage<Scope>();

/** Does `work` with the exits that are switched on now. With none, it costs one small query. */
export async function withExits<Result>(
  db: Database,
  config: Config,
  actor: Actor,
  work: () => Promise<Result>,
): Promise<Result> {
  return withTheseExits((await readSetting(db, EXITS)).value, config, actor, work);
}

export function withTheseExits<Result>(
  on: readonly string[],
  config: Config,
  actor: Actor,
  work: () => Promise<Result>,
): Promise<Result> {
  return on.length === 0 && !scope.getStore()
    ? work()
    : scope.run({ config, actor, on, addresses: new Map() }, work);
}

export function isExitOn(name: ExitName): boolean {
  return scope.getStore()?.on.includes(name) ?? false;
}

const refusing = { refuse: text(2000).trim().min(1).optional() };

/** The exit's answer. One that is off answers nothing. */
export async function askExit<Name extends ExitName>(
  name: Name,
  input: Exits[Name]["input"],
): Promise<NonNullable<Answer<Name>>> {
  const now = scope.getStore();
  if (!now?.on.includes(name)) return {};
  const { config, actor, addresses } = now;
  if (!addresses.has(name)) addresses.set(name, locateExit(config, name));
  const address = await (addresses.get(name) as Promise<string>);
  const answer = await runExit(config, name, {
    address,
    call: [input, { user: actor.username, channel: actor.channel }],
  });
  // `false` or a mistyped key must not pass for consent.
  const parsed = catalog[name].changes
    .extend(refusing)
    .strict()
    .safeParse(answer ?? {});
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  throw exitFault(
    name,
    `gave an answer that it may not: ${[...(issue?.path ?? []), issue?.message].join(": ")}`,
  );
}

export function refusalBy(name: ExitName, reason: string, subject = "this"): string {
  return `${describeExit(name)} refuses ${subject}: ${reason}`;
}

/** As `askExit`, where a refusal refuses the action. */
export async function passExit<Name extends ExitName>(
  name: Name,
  input: Exits[Name]["input"],
  subject?: string,
): Promise<Exits[Name]["changes"]> {
  const { refuse, ...changes } = await askExit(name, input);
  if (refuse) throw new Refusal("forbidden", "refused-by-exit", refusalBy(name, refuse, subject));
  return changes;
}
