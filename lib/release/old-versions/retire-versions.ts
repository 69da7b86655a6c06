import { eq, sql } from "drizzle-orm";
import { planEntries } from "@/db/events";
import type { Event } from "@/lib/estate/event-records/event";
import { heldVersion } from "@/lib/estate/placements/placements";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { nameBounds } from "@/lib/text/formats/names";
import { formatListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";
import { discardArchivePlan } from "./plan";

// An event from CONTROL to RETIRE takes whole objects out of CONTROL, and their versions stay. If its list has the number
// of a version that is not the latest, it deletes the listed versions instead, as far as the retention rules allow.

/** Settles which of the two the event is, before it is planned. */
export async function chooseRetirement(tx: Database, event: Event): Promise<void> {
  if (event.from.type !== "control" || event.to.type !== "retire") return;
  event.retiresVersions = await listsOldVersion(tx, event);
  if (!event.retiresVersions) return discardArchivePlan(tx, event);

  const whole = event.list.find(({ version }) => !version);
  if (whole)
    throw new Refusal(
      "invalid",
      "version-number-needed",
      `${event.name} lists old versions, but "${formatListEntry(whole)}" has no version number. Give it one, or retire whole objects by another event.`,
      "list",
    );
  if (event.group)
    throw new Refusal(
      "conflict",
      "cannot-join-group",
      `${event.name} would delete old versions, which a failure of its group could not take back. Take it out of ${event.group.name}.`,
      "list",
    );
  if (event.options.job || event.options.expand !== "none")
    throw new Refusal(
      "invalid",
      "option-not-for-route",
      "An event that retires old versions takes only what its list names, and runs no job. Leave EXPAND and JOB out.",
      event.options.job ? "options.job" : "options.expand",
    );
  await tx.delete(planEntries).where(eq(planEntries.eventId, event.id));
}

async function listsOldVersion(db: Database, event: Event): Promise<boolean> {
  const numbered = event.list.flatMap(({ name, type, version }) =>
    version ? { ...nameBounds(name), type, version } : [],
  );
  if (numbered.length === 0) return false;
  const old = await rows(
    db,
    sql`select from ${table("e", numbered, { low: "text", high: "text", type: "text", version: "int" })},
          lateral (select id from objects where application_id = ${event.applicationId} and name between e.low and e.high offset 0) o,
          lateral (select id, type from versions where object_id = o.id and number = e.version offset 0) v
        where e.type in ('*', v.type) and v.id is distinct from ${heldVersion(sql`o.id`, CONTROL)} limit 1`,
  );
  return old.length > 0;
}

export function retiredForGoodFault(event: Event): Refusal | undefined {
  if (!event.retiresVersions) return undefined;
  return new Refusal(
    "conflict",
    "retired-for-good",
    `${event.name} cannot be undone: it deleted the contents of the versions that it retired. To keep a way back, archive old versions instead.`,
  );
}
