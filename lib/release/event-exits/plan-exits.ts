import { type SQL, sql } from "drizzle-orm";
import type { Exits } from "@/exits";
import type { Member } from "@/lib/analysis/xref/shelf";
import type { Event } from "@/lib/estate/event-records/event";
import { eventFacts, plannedFacts } from "@/lib/kernel/exits/event-facts";
import { askExit, isExitOn, passExit, refusalBy } from "@/lib/platform/exit-runner/exit-scope";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { isDeployed, isWorkspace } from "@/lib/platform/vocabulary/status-types";
import type { Translation } from "@/lib/release/plan/plan-translations";
import type { Planned } from "@/lib/release/plan/planned-objects";
import { raise } from "@/lib/text/findings";
import { groupBy } from "@/lib/text/formats/group-by";
import { formatListEntry } from "@/lib/text/formats/object-list";

// The exits that have a say in what a plan holds, and in its findings.

export async function passListEntries(event: Event): Promise<void> {
  if (!isExitOn("objectList")) return;
  for (const entry of event.list)
    await passExit("objectList", { event: eventFacts(event), entry }, `"${formatListEntry(entry)}"`);
}

type Expansion = Event["options"]["expand"];

/** The objects by the expansion that each is to have. */
export async function byExpansion(event: Event, members: Member[]): Promise<Map<Expansion, Member[]>> {
  const { expand } = event.options;
  if (!isExitOn("expansion")) return new Map([[expand, members]]);
  const chosen = new Map<Member, Expansion>();
  for (const member of members) {
    const object = { name: member.name, type: member.type, version: member.version ?? null };
    const answer = await askExit("expansion", { event: eventFacts(event), object, expand });
    chosen.set(member, answer.refuse ? "none" : (answer.expand ?? expand));
  }
  return groupBy(members, (member) => chosen.get(member) as Expansion);
}

/** The objects that exits keep out of the plan, each with the line that says why. */
export async function keptOutByExits(db: Database, event: Event): Promise<Map<number, string>> {
  const keptOut = new Map<number, string>();
  const ask = async (exit: "objectSelection" | "ddmDelivery", where: SQL): Promise<void> => {
    for (const { objectId, object, reason } of isExitOn(exit) ? await plannedFacts(db, event, where) : []) {
      const { refuse } = await askExit(exit, { event: eventFacts(event), object, reason });
      if (refuse) keptOut.set(objectId, refusalBy(exit, refuse, object.name));
    }
  };
  await ask("objectSelection", sql`e.reason <> 'listed'`);
  if (isWorkspace(event.to.type) || isDeployed(event.to.type)) await ask("ddmDelivery", sql`e.type = 'V'`);
  return keptOut;
}

/** The ids of the unchanged versions that are to get a new one all the same. */
export async function duplicatesWanted(
  db: Database,
  event: Event,
  reused: readonly Planned[],
): Promise<Set<number>> {
  const wanted = new Set<number>();
  if (!isExitOn("duplicateObject")) return wanted;
  const versionOf = new Map(reused.map(({ objectId, versionId }) => [objectId, versionId]));
  for (const { objectId, object } of await plannedFacts(
    db,
    event,
    sql`not e.creates and e.source is not null`,
  ))
    if ((await passExit("duplicateObject", { event: eventFacts(event), object }, object.name)).newVersion)
      wanted.add(versionOf.get(objectId) as number);
  return wanted;
}

type CheckOut = Exits["changeControl"]["input"]["checkOuts"][number];

/** What exits 7 and 29 refuse is an error that nobody can waive, and what they note is a note. */
export async function findByExits(db: Database, event: Event): Promise<Finding[]> {
  const findings: Finding[] = [];
  const take = (
    exit: "changeControl" | "fileTranslation",
    objectId: number,
    name: string,
    { refuse, note }: { refuse?: string; note?: string },
  ): void => {
    if (refuse) findings.push({ ...raise("exit"), objectId, message: refusalBy(exit, refuse, name) });
    if (note) findings.push({ ...raise("exit", true), objectId, message: note });
  };

  if (isExitOn("changeControl") && (isWorkspace(event.from.type) || isWorkspace(event.to.type))) {
    const open = await rows<CheckOut & { objectId: number }>(
      db,
      sql`select l.object_id as "objectId", l.out_by as user, s.name as status, l.out_version as version, r.name as request
          from change_logs l join plan_entries e on e.event_id = ${event.id} and e.object_id = l.object_id
            join statuses s on s.id = l.status_id left join requests r on r.id = l.request_id where l.state = 'open'`,
    );
    const openOf = groupBy(open, ({ objectId }) => objectId);
    const way = isWorkspace(event.to.type) ? "out" : "in";
    for (const { objectId, object } of await plannedFacts(db, event)) {
      const checkOuts = (openOf.get(objectId) ?? []).map(({ objectId: _, ...checkOut }) => checkOut);
      take(
        "changeControl",
        objectId,
        object.name,
        await askExit("changeControl", { event: eventFacts(event), object, way, checkOuts }),
      );
    }
  }

  if (isExitOn("fileTranslation")) {
    const translated = await rows<{ objectId: number; translation: Translation }>(
      db,
      sql`select object_id as "objectId", translation from plan_entries where event_id = ${event.id} and translation is not null`,
    );
    const translationOf = new Map(translated.map(({ objectId, translation }) => [objectId, translation]));
    for (const { objectId, object } of await plannedFacts(db, event, sql`e.translation is not null`)) {
      const { table, from, to } = translationOf.get(objectId) as Translation;
      take(
        "fileTranslation",
        objectId,
        object.name,
        await askExit("fileTranslation", { event: eventFacts(event), object, table, from, to }),
      );
    }
  }
  return findings;
}
