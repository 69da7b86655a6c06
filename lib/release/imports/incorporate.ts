import { type SQL, sql } from "drizzle-orm";
import { control, type ScopeStatus } from "@/lib/analysis/xref/scope";
import { type Application, findStatus } from "@/lib/estate/applications/find";
import { usualStatus } from "@/lib/estate/applications/statuses";
import { type Event, report } from "@/lib/estate/event-records/event";
import { replaceFindings } from "@/lib/estate/event-records/stored-findings";
import { type FileForm, objectKey } from "@/lib/estate/objects/object-contents";
import type { FreshOutlines } from "@/lib/estate/objects/scan-store";
import { stampNow } from "@/lib/estate/placements/placements";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import { expectRows, noteManyRows, table } from "@/lib/platform/runtime/database";
import { bindSubordinates } from "@/lib/release/steps/bind-subordinates";
import { recordStep } from "@/lib/release/steps/run";
import { completeEvent, UNLOCKED } from "@/lib/release/steps/unlock";
import { counted } from "@/lib/text/formats/counted";
import { type ByStage, type Stage, stages, statusOf } from "@/lib/text/formats/import-stages";
import type { Pedigree, Revision } from "./pedigree";
import type { FoundApplication } from "./read-estate";
import {
  addObjects,
  addRecord,
  addVersions,
  lineageOf,
  type NewVersion,
  nextVersionIds,
  planRecord,
} from "./record-versions";
import { typeOf } from "./relate-stages";

export interface Incorporated {
  application: Application;
  events: ByStage<Event>;
  pedigrees: readonly Pedigree[];
  versions: Map<Revision, NewVersion>;
}

interface Placement {
  objectId: number;
  id: number;
  noSource?: boolean;
  loadable?: boolean;
  form?: FileForm;
}

/** Makes the versions, and records what each status holds through an event of its own. */
export async function incorporate(
  context: ChangeContext,
  application: Application,
  { parts }: FoundApplication,
  pedigrees: readonly Pedigree[],
  development: "empty" | "copied" | "in-place",
): Promise<Incorporated> {
  const { tx, user, audit } = context;
  const from = await usualStatus(tx, audit, user.name, "incorporation");
  const events: ByStage<Event> = {};
  for (const stage of stages) {
    const { source, objects = [] } = parts[stage] ?? {};
    if (!source || objects.length === 0) continue;
    const to = await findStatus(tx, stage === "development" ? "CONTROL" : statusOf(stage));
    const description =
      stage === "development"
        ? `Import of ${source.name}`
        : `What ${to.name} held at the import, as found in ${source.shownAs}`;
    events[stage] = await addRecord(context, { application, from, to }, description);
  }

  const count = pedigrees.reduce((sum, { revisions }) => sum + revisions.length, 0);
  await expectRows(tx, count);
  const objectIds = await addObjects(
    tx,
    application.id,
    pedigrees.map((pedigree) => ({ name: pedigree.name, type: typeOf(pedigree) })),
  );
  const ids = (await nextVersionIds(tx, count)).reverse();
  const versions = new Map<Revision, NewVersion>();
  const last = Object.values(events).at(-1) as Event;
  const ordered = pedigrees
    .map((pedigree) => ({
      objectId: objectIds.get(objectKey({ name: pedigree.name, type: typeOf(pedigree) })) as number,
      ...pedigree,
    }))
    .sort((a, b) => a.objectId - b.objectId);
  for (const { name, objectId, revisions, held } of ordered)
    for (const [at, revision] of revisions.entries()) {
      const first = stages.find((stage) => held[stage] === revision);
      const lineage = lineageOf(
        at + 1,
        revision.parents.map((parent) => versions.get(parent)?.lineage ?? []),
      );
      const eventId = ((first && events[first]) ?? last).id;
      // Not with a spread: see `revisionOf`.
      const { type, codePage, source, sourcePath, loadable, loadablePath, provenance } = revision;
      versions.set(revision, {
        type,
        codePage,
        source,
        sourcePath,
        loadable,
        loadablePath,
        provenance,
        id: ids.pop() as number,
        objectId,
        name,
        number: at + 1,
        lineage,
        eventId,
      });
    }
  await addVersions(context, application.name, [...versions.values()]);

  const asFound =
    Object.keys(events).some((stage) => stage !== "development") ||
    ordered.some(({ revisions }) => revisions[0]?.provenance);
  for (const stage of stages) {
    const event = events[stage];
    if (!event) continue;
    const holding = ordered.filter(({ held }) => held[stage]);
    const versionOf = ({ held }: Pedigree): NewVersion => versions.get(held[stage] as Revision) as NewVersion;
    await planRecord(
      context,
      event,
      holding.map((each) => ({ id: versionOf(each).id })),
      { asFound },
    );
    const made = holding.filter((each) => versionOf(each).eventId === event.id).length;
    await recordStep(tx, audit, event, 2, made > 0 ? counted(made, "new version") : "none were needed");

    const { at } = await stampNow(tx, event.id);
    const open = async (status: string, placements: Placement[]): Promise<void> => {
      if (placements.length > 0)
        await tx.execute(opening(event, at, (await findStatus(tx, status)).id, placements));
    };
    const latest = holding.filter(({ held }) => stages.findLast((each) => held[each]) === stage);
    await open(
      "CONTROL",
      latest.map((each) => whole(versionOf(each))),
    );
    if (stage === "development" && development === "empty") continue;
    // A copy in development gets the loadable that only production had, so that the next release does not drop it.
    const isFilled = stage === "development" && development === "copied";
    await open(
      statusOf(stage),
      holding.map((each) => asFoundIn(versionOf(each), each, stage, isFilled)),
    );
    const outcome = stage === "development" && development === "copied" ? "checked out to" : "found in";
    await report(tx, event, "info", `${counted(holding.length, "object")} ${outcome} ${statusOf(stage)}.`);
  }
  return { application, events, pedigrees, versions };
}

function whole({ objectId, id, source, loadable }: NewVersion): Placement {
  return { objectId, id, noSource: !source || undefined, loadable: !!loadable || undefined };
}

function asFoundIn(version: NewVersion, { found }: Pedigree, stage: Stage, isFilled: boolean): Placement {
  const own = found[stage] ?? version;
  const differing = (["source", "sourcePath", "loadablePath"] as const).filter(
    (part) => own[part] && own[part] !== version[part],
  );
  const form =
    differing.length > 0 ? Object.fromEntries(differing.map((part) => [part, own[part]])) : undefined;
  return { ...whole(isFilled ? version : { ...version, source: own.source, loadable: own.loadable }), form };
}

/** The application is new, so there is no placement to close. */
function opening(event: Event, at: Date, statusId: number, placements: readonly Placement[]): SQL {
  const columns = {
    objectId: "int",
    id: "int",
    noSource: "boolean",
    loadable: "boolean",
    form: "jsonb",
  } as const;
  return sql`insert into placements (object_id, status_id, version_id, with_source, with_loadable, form, opened_at, opened_by)
    select "objectId", ${statusId}, id, "noSource" is null, loadable is not null, form, ${at}, ${event.id} from ${table("p", placements, columns)}`;
}

/** Binds what was given, and reports what is wrong with it as warnings. The step applications must be in by now. */
export async function completeIncorporation(
  { tx, audit }: ChangeContext,
  event: Event,
  outlines?: FreshOutlines,
): Promise<void> {
  // What production holds was built with what production holds, in the step applications too.
  const held = sql`select object_id, version_id from placements where status_id = ${event.to.id} and closed_at is null`;
  const latest: ScopeStatus =
    event.to.id === control.id ? control : { ...control, change: (shelf) => shelf.putChange(held) };
  const { outcome, findings } = await bindSubordinates(tx, event, outlines, latest);
  await replaceFindings(tx, event, findings);
  await recordStep(tx, audit, event, 3, outcome);
  await noteManyRows(tx, event.objectCount);
  await recordStep(tx, audit, event, UNLOCKED, await completeEvent(tx, audit, event));
}
