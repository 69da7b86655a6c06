import { and, eq, sql } from "drizzle-orm";
import { compilations } from "@/db/compilations";
import { chooseCommands } from "@/lib/analysis/builds/choose-command";
import type { Event } from "@/lib/estate/event-records/event";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { eventFacts } from "@/lib/kernel/exits/event-facts";
import { passExit } from "@/lib/platform/exit-runner/exit-scope";
import type { Config } from "@/lib/platform/runtime/config";
import { array, type Database } from "@/lib/platform/runtime/database";
import { type Compiled, inputsOf, keyOf, loadCompilations } from "@/lib/release/compiling/compilation";
import { slices } from "@/lib/text/formats/slices";
import { type Binding, bindPlanned } from "./bind-plan";
import { entriesToLink } from "./entries-to-link";
import { planRebuilds } from "./plan-rebuilds";
import { loadPlanned } from "./planned-objects";

/** Which results of an earlier validation are not taken over, although nothing has changed. */
export type Recompile = "none" | "stopped" | "all";

const ROWS_AT_ONCE = 2000;

/** Settles which entries make a version, and binds those. */
export async function bindNewVersions(tx: Database, config: Config, event: Event): Promise<Binding[]> {
  const planned = await loadPlanned(tx, event, await entriesToLink(tx, config, event));
  const bindings = await bindPlanned(tx, event, planned);
  const builds = bindings.map(({ build }) => build);
  if (await planRebuilds(tx, config, event, planned, builds)) return bindNewVersions(tx, config, event);
  return bindings.filter(({ member }) => member.creates);
}

async function wantedCompiles(
  tx: Database,
  config: Config,
  event: Event,
): Promise<(typeof compilations.$inferInsert)[]> {
  if (event.options.catalog === "never" || Object.keys(config.compile).length === 0) return [];
  const bindings = (await bindNewVersions(tx, config, event)).filter(
    ({ member }) => member.source && config.compile[member.type],
  );
  const choices = await chooseCommands(tx, config, bindings);
  const { arguments: more = [] } = choices.some(({ command }) => command)
    ? await passExit("compileParameters", { event: eventFacts(event) })
    : {};
  return bindings.map(({ member, subordinates }, at) => {
    const { command, traits = [] } = choices[at] ?? {};
    const inputs = inputsOf(member, subordinates);
    return {
      ...{ eventId: event.id, objectId: member.objectId, inputs, traits },
      ...{ key: keyOf(inputs, command, more), command: command?.name ?? null, arguments: more },
      state: command ? "waiting" : "skipped",
    };
  });
}

/** Records how each new version is to be compiled, and keeps the results that still hold. Answers how many wait. */
export async function planCompiles(
  tx: Database,
  config: Config,
  event: Event,
  recompile: Recompile,
): Promise<number> {
  if (!kindOf(event).makesVersions) return 0;
  const wanted = await wantedCompiles(tx, config, event);
  const earlier = new Map((await loadCompilations(tx, event)).map((row) => [row.objectId, row]));
  const holds = (row: Compiled | undefined, key: string): boolean =>
    row?.key === key && recompile !== "all" && !(recompile === "stopped" && row.state === "stopped");
  const fresh = wanted.filter(({ objectId, key }) => !holds(earlier.get(objectId), key));
  for (const { objectId } of fresh) earlier.delete(objectId);
  const kept = wanted.flatMap(({ objectId }) => earlier.get(objectId) ?? []);
  const keptIds = array(
    kept.map(({ objectId }) => objectId),
    "int",
  );

  await tx
    .delete(compilations)
    .where(and(eq(compilations.eventId, event.id), sql`object_id not in (select unnest(${keptIds}))`));
  for (const some of slices(fresh, ROWS_AT_ONCE)) await tx.insert(compilations).values(some);
  return [...kept, ...fresh].filter(({ state }) => state === "waiting").length;
}
