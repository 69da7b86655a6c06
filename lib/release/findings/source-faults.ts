import { sql } from "drizzle-orm";
import { type Build, loadSubordinates, loadVersions } from "@/lib/analysis/builds/build";
import { CheckedStatus, type StatusOptions } from "@/lib/analysis/faults/checked-status";
import type { Examined, States } from "@/lib/analysis/faults/examine";
import { examineChange } from "@/lib/analysis/faults/examine-change";
import { importedStatus } from "@/lib/analysis/faults/imported-status";
import { type MemberFault, withoutNow } from "@/lib/analysis/faults/verdict";
import { UserFinder } from "@/lib/analysis/xref/find-users";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { loadSystemObjects } from "@/lib/analysis/xref/system-objects";
import { discardCheckSummary, storeCheckSummary } from "@/lib/estate/event-records/check-summary";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { isBroughtIn } from "@/lib/text/checking/source";
import { nameIn } from "@/lib/text/checking/fault";
import { faultKey, newFaults } from "@/lib/text/checking/new-faults";
import { raise } from "@/lib/text/findings";
import { listSome } from "@/lib/text/refusal";
import { changedSources } from "./changed-sources";
import { basisOf, rememberedFaults } from "./remembered-faults";
import { statusAfter, type StatusChange } from "./status-change";
import { summarizeCheck } from "./summarize-check";

/**
 * What the change would break in any application: calls, names, layouts, DDs and syntax. The status is judged twice. As
 * built, each version has the subordinates that it was compiled with, which is what will run. Rebuilt, the objects that
 * stay have the subordinates that the change brings, which is what their next compilation would meet.
 */
export async function findSourceFaults(
  db: Database,
  change: StatusChange,
  together: readonly StatusChange[],
  newBuilds: readonly Build[] = [],
): Promise<Finding[]> {
  const { event, status, isUndo } = change;
  if (isWorkspace(status.type)) return [];
  const basis = isUndo || together.length > 1 ? undefined : await basisOf(db, change, newBuilds);
  const remembered = basis && (await rememberedFaults(db, change, basis));
  if (remembered) return remembered;
  if (!isUndo) await discardCheckSummary(db, event);

  const [now, afterwards] = [
    new UserFinder(db, status),
    new UserFinder(db, await statusAfter(db, status, together)),
  ];
  const sources = await changedSources(db, change, now);
  const { changed, asImported } = sources;
  const isBrought = new Set(changed.map(memberKey));
  const brought = await broughtWith(db, changed, newBuilds);
  const imported = new CheckedStatus(db, new UserFinder(db, importedStatus), { binding: "as-built" });
  const statesOf = (binding: StatusOptions["binding"]): States => ({
    before: new CheckedStatus(db, now, { binding }),
    after: new CheckedStatus(db, afterwards, { binding, brought }),
    imported,
    staysCompiled: (member) => binding === "rebuilt" && !isBrought.has(memberKey(member)),
  });
  const asBuilt = await examineChange(db, statesOf("as-built"), sources);
  const subordinates = changed.filter(
    (member) => isBroughtIn(objectType(member.type)) && asBuilt.get(memberKey(member))?.differs,
  );
  const someStay = [...asBuilt.keys()].some((key) => !isBrought.has(key));
  const rebuilt =
    someStay && subordinates.length > 0
      ? await examineChange(db, statesOf("rebuilt"), { changed: subordinates })
      : new Map<string, Examined>();

  const outdated = await builtWithOthers(db, rebuilt.size > 0 ? subordinates : []);
  const isSystemObject = await loadSystemObjects(db);
  const findings: Finding[] = [];
  let skippedCalls = 0;
  for (const key of new Set([...asBuilt.keys(), ...rebuilt.keys()])) {
    const [built, anew] = [asBuilt.get(key), rebuilt.get(key)];
    const verdict = built ?? (anew as Examined);
    const { faults } = verdict;
    const certain = built?.introduced.filter(({ code }) => code !== "not-checked") ?? [];
    const latent = newFaults(anew?.introduced.filter(({ code }) => code !== "not-checked") ?? [], certain);
    const left = new Set((anew?.faults ?? faults).map(faultKey));
    // Those that it rests on, that stay, and that were built with a subordinate which the change replaces.
    const stale = [verdict.member, ...verdict.read].filter(
      (member) => !isBrought.has(memberKey(member)) && outdated.has(member.versionId),
    );
    for (const fault of certain)
      findings.push(...findingOf(change, verdict, fault, left.has(faultKey(fault)) ? [] : stale));
    for (const fault of latent) findings.push(...findingOf(change, verdict, fault, []));
    // What leaves is reported as `still-used`. An undo's preview has room only for what is wrong.
    if (isUndo || changed.length + asImported === 0) continue;
    const notes = (isBrought.has(key) ? faults.map(withoutNow) : (built?.introduced ?? [])).filter(
      (note) =>
        note.code === "not-checked" &&
        !isSystemObject(nameIn(note)) &&
        !certain.some((fault) => fault.ifItHad && fault.subject === note.subject),
    );
    skippedCalls += notes.filter(({ isCall }) => isCall).length;
    for (const note of notes) findings.push(...findingOf(change, verdict, note, []));
  }
  if (!isUndo && changed.length + asImported > 0)
    await storeCheckSummary(db, event, {
      ...summarizeCheck(changed, asBuilt, rebuilt, { asImported, skippedCalls }),
      basis,
    });
  return findings;
}

/** The subordinates of the versions that a change brings. Those that it makes have no stored build yet. */
async function broughtWith(
  db: Database,
  changed: readonly Member[],
  newBuilds: readonly Build[],
): Promise<StatusOptions["brought"]> {
  const byId = new Map(changed.map((member) => [member.versionId as number, member]));
  const builds = new Map(newBuilds.map(({ versionId, subordinates }) => [versionId, subordinates]));
  const ids = [...byId.keys()];
  const stored = await loadSubordinates(
    db,
    ids.filter((id) => !builds.has(id)),
  );
  const boundIds = new Map(ids.map((id) => [id, builds.get(id) ?? stored.get(id) ?? []]));
  const others = [...new Set([...boundIds.values()].flat())].filter((id) => !byId.has(id));
  const versions = others.length > 0 ? await loadVersions(db, others) : undefined;
  return ({ versionId = 0 }) =>
    boundIds.get(versionId)?.flatMap((id) => byId.get(id) ?? versions?.get(id) ?? []);
}

/** The ids of the versions that were built with another version of one of these. */
async function builtWithOthers(
  db: Database,
  subordinates: readonly Member[],
): Promise<Set<number | undefined>> {
  if (subordinates.length === 0) return new Set();
  const found = await rows<{ id: number }>(
    db,
    sql`select b.version_id as id from ${table("s", subordinates, { objectId: "int", versionId: "int" })}
          join versions old on old.object_id = s."objectId" and old.id <> s."versionId",
          lateral (select version_id from builds where subordinates @> array[old.id] offset 0) b`,
  );
  return new Set(found.map(({ id }) => id));
}

/** Rebuilding the `stale` objects would end the fault. */
function findingOf(
  { event, isUndo }: StatusChange,
  { member, read }: Examined,
  { code, line, subject, message, cause, other }: MemberFault,
  stale: readonly Member[],
): Finding[] {
  const level = code === "not-checked" ? undefined : event.application.checkLevels[code];
  if (level === "off") return [];
  const isOwn = member.application === event.application.name;
  const where = isOwn ? "" : ` ${member.name} belongs to ${member.application}.`;
  const mine = stale.filter(({ application }) => application === member.application);
  const canAdd = mine.length > 0 && isOwn && !isUndo;
  const advice = canAdd ? "Add that to the event, so that it is rebuilt" : "Rebuild that too";
  const names = listSome(mine.map(({ name }) => name));
  const wayOut = mine.length > 0 ? ` An earlier subordinate is still compiled into ${names}. ${advice}.` : "";
  // Whatever the message tells of another application is kept from those who may not read it.
  const foreign = read.find((each) => each.application !== member.application && message.includes(each.name));
  const side =
    foreign && other?.member.application !== foreign.application ? { member: foreign, line: 1 } : other;
  return [
    {
      ...(code === "not-checked" ? raise(code) : raise(code, level === "warning")),
      objectId: member.objectId as number,
      line,
      message: `${message}${where}${wayOut}`,
      // A waiver holds while the fault has this shape.
      evidence: `${subject}: ${cause.replaceAll(" now ", " ")}`.slice(0, 500),
      cause,
      otherId: side?.member.objectId,
      otherLine: side?.line,
      fix: canAdd ? mine.map(({ name, type }) => ({ name, type })) : undefined,
    },
  ];
}
