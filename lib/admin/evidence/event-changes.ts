import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import type { Event } from "@/lib/estate/event-records/event";
import type { ObjectContents } from "@/lib/estate/objects/object-contents";
import { shownText } from "@/lib/estate/objects/source-text";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { unpackBatch } from "@/lib/platform/contents/packed";
import { loadContents } from "@/lib/platform/contents/store";
import { rowBatches } from "@/lib/platform/runtime/cursor";
import { type Database, expectRows } from "@/lib/platform/runtime/database";
import { planEntryView, planRows } from "@/lib/release/events/show-plan";
import { planTable } from "@/lib/release/old-versions/plan-table";
import { unifiedHunks } from "@/lib/text/compare/unified-diff";

/** A first release holds a whole application, which no browser would print. */
const MOST_READ = 32 * 2 ** 20;
const MOST_SHOWN = 4 * 2 ** 20;

export const changeView = planEntryView.extend({
  /** The SHA-256 of what the destination held. */
  replacedHash: z.string().nullable(),
  loadable: z.string().nullable(),
  /** The event that made the version, with those who added or changed that event. */
  origin: z.string().nullable(),
  diff: z.string().nullable(),
  /** Why a change has no diff. */
  noDiff: z.string().nullable(),
});

interface Side {
  hash: string;
  codePage: ObjectContents["codePage"];
  /** Null once it has been archived or purged. */
  size: number | null;
}

interface Pair {
  before: Side | null;
  after: Side | null;
  loadable: string | null;
  origin: string | null;
}

/** A query of Pair rows, in the order of `planRows`. */
function pairRows(event: Event): SQL {
  const side = (alias: string): ReturnType<typeof sql.raw> =>
    sql.raw(`json_build_object('hash', coalesce(${alias}.source, ${alias}.loadable),
      'codePage', case when ${alias}.source is null then 'binary' else ${alias}.code_page end,
      'size', (select size from contents where hash = coalesce(${alias}.source, ${alias}.loadable)))`);
  return sql`select coalesce(
            (select json_build_object('hash', d.content, 'codePage', e.code_page, 'size', (select size from contents where hash = d.content))
             from displaced_files d where d.event_id = e.event_id and not d.by_undo and d.object_id = e.object_id and d.path = e.source_path
               and e.source = (select source from versions where id = e.replaces_id) limit 1),
            (select ${side("v")} from versions v where v.id = e.replaces_id)) as before,
          case when not (${kindOf(event).removes} or e.leaves) then ${side("e")} end as after,
          coalesce((select loadable from versions where id = e.version_id), e.loadable) as loadable,
          (select m.name || ' (' || array_to_string(m.editors, ', ') || ')'
           from versions v join events m on m.id = v.event_id where v.id = e.version_id) as origin
        from ${planTable(event)} e join objects o on o.id = e.object_id
        where e.event_id = ${event.id} order by o.name, e.type, e.version_id`;
}

function sidesOf(event: Event, { before, after }: Pair): Side[] {
  return kindOf(event).oldVersions || before?.hash === after?.hash
    ? []
    : [before, after].filter((side) => side !== null);
}

/** By hash, the contents that the report has room for. */
async function loadShown(tx: Database, event: Event): Promise<Map<string | undefined, Buffer>> {
  const wanted = new Set<string>();
  let read = 0;
  const take = (sides: Side[], most: number): void => {
    const size = sides.reduce(
      (sum, side) => sum + (side.codePage === "binary" ? Infinity : (side.size ?? Infinity)),
      0,
    );
    if (read + size > most) return;
    read += size;
    for (const { hash } of sides) wanted.add(hash);
  };
  // Where not all fits, what was changed matters more than what was added or removed whole.
  const whole: Side[] = [];
  for await (const pairs of rowBatches<Pair>(tx, pairRows(event)))
    for (const sides of pairs.map((pair) => sidesOf(event, pair)))
      if (sides.length > 1) take(sides, MOST_READ);
      else whole.push(...sides);
  for (const side of whole) take([side], MOST_SHOWN);

  const bytes = new Map<string | undefined, Buffer>();
  for await (const batch of loadContents(tx, [...wanted]))
    for (const [at, each] of unpackBatch(batch, { checkHashes: true }).entries())
      bytes.set(batch.index[at]?.hash, each);
  return bytes;
}

/** The plan's entries with their diffs, in batches. */
export async function* streamChanges(
  tx: Database,
  event: Event,
): AsyncGenerator<z.output<typeof changeView>[]> {
  await expectRows(tx, event.objectCount);
  const bytes = await loadShown(tx, event);
  const textOf = (side: Side | null): string | null => {
    if (!side) return "";
    const found = bytes.get(side.hash);
    return found ? shownText(found, side.codePage) : null;
  };
  const diffOf = (pair: Pair): { diff: string | null; noDiff: string | null } => {
    const sides = sidesOf(event, pair);
    const without = (noDiff: string | null): ReturnType<typeof diffOf> => ({ diff: null, noDiff });
    if (sides.length === 0) return without(null);
    if (sides.some(({ size }) => size === null)) return without("its contents have been archived or purged");
    if (sides.some(({ codePage }) => codePage === "binary")) return without("it is not text");
    const [before, after] = [textOf(pair.before), textOf(pair.after)];
    if (before === null || after === null) return without("it does not fit in the report");
    if (sides.length === 1 && before === after) return without("it is empty");
    const diff = unifiedHunks(before, after);
    return diff ? { diff, noDiff: null } : without("no line differs, only the encoding or the line ends");
  };
  const allPairs = rowBatches<Pair>(tx, pairRows(event));
  const entries = planRows(event, { where: sql`true`, offset: 0 });
  for await (const plan of rowBatches<z.output<typeof planEntryView>>(tx, entries)) {
    const pairs: Pair[] = (await allPairs.next()).value;
    yield plan.map((entry, at) => {
      const pair = pairs[at] as Pair;
      const { before, loadable, origin } = pair;
      return { ...entry, replacedHash: before?.hash ?? null, loadable, origin, ...diffOf(pair) };
    });
  }
}
