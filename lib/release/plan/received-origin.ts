import { eq, sql } from "drizzle-orm";
import { receivedFiles } from "@/db/exchange";
import type { Event } from "@/lib/estate/event-records/event";
import { baseOnLastArrival } from "./neighbour-origin";
import type { Origin } from "./origin";
import type { Match } from "./selection";
import { nameBounds } from "@/lib/text/formats/names";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { contentColumns } from "@/lib/estate/objects/object-contents";
import { isReleased } from "@/lib/estate/placements/placements";
import { Refusal } from "@/lib/text/refusal";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import { Linker } from "@/lib/analysis/xref/linker";
import { ensureScans } from "@/lib/estate/objects/scan-store";
import { control } from "@/lib/analysis/xref/scope";

/** The objects of the work file that was loaded for the event. They get numbers and bindings of their own here. */
export async function openReceived(tx: Database, event: Event): Promise<Origin> {
  if ((await tx.$count(receivedFiles, eq(receivedFiles.eventId, event.id))) === 0)
    throw new Refusal(
      "conflict",
      "work-file-not-loaded",
      `${event.name} takes its objects from a work file or package, and has none yet. Load one into the event.`,
    ).about({ event: event.name });
  const match = (list: readonly ListEntry[]): Promise<Match[]> => {
    // The sender's version numbers and statuses mean nothing here.
    const entries = list.flatMap(({ name, type, version, status }, entry) =>
      (version ?? status) ? [] : { entry, type, ...nameBounds(name) },
    );
    return rows(
      tx,
      sql`select e.entry, r.*, false as named from ${table("e", entries, { entry: "int", type: "text", low: "text", high: "text" })},
          lateral (select r.name, ${contentColumns("r")} from received_objects r
                   where r.event_id = ${event.id} and r.name between e.low and e.high and e.type in ('*', r.type) offset 0) r`,
    );
  };
  return {
    match,
    store: (objects) => ensureScans(tx, objects),
    async linker() {
      const linker = await Linker.inStatus(tx, event.application, control);
      const all = await match([{ name: "*", type: "*" }]);
      await ensureScans(tx, all);
      linker.scope.own.put(all.map(({ version: _, ...object }) => object));
      return linker;
    },
    entriesFor: async (members) => members.map(({ name, type }) => ({ name, type })),
  };
}

/**
 * A new version grew from the newest one here that the sender has had too, or failing that from what came this way
 * last. So a change that was made only here is a regression, and so is an old package that is loaded again.
 */
export async function baseOnSender(tx: Database, event: Event): Promise<void> {
  await baseOnLastArrival(tx, event);
  await tx.execute(sql`
    update plan_entries e set base_id = common.id
    from (select distinct on (o.id) o.id as object_id, v.id
          from received_objects r join objects o on o.application_id = ${event.applicationId} and o.name = r.name
          join versions v on v.object_id = o.id and (v.source = r.source or r.ancestors ? v.source)
          where r.event_id = ${event.id} and ${isReleased} order by o.id, v.number desc) common
    where e.event_id = ${event.id} and e.object_id = common.object_id and e.creates`);
}
