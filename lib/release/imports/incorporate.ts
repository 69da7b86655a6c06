import { type Application, findStatus } from "@/lib/estate/applications/find";
import { usualStatus } from "@/lib/estate/applications/statuses";
import { auditOf, type Event, report, updateEvent } from "@/lib/estate/event-records/event";
import { nextTaskOrder } from "@/lib/estate/event-records/request-task";
import { replaceFindings } from "@/lib/estate/event-records/stored-findings";
import type { NamedContents } from "@/lib/estate/objects/object-contents";
import type { FreshOutlines } from "@/lib/estate/objects/scan-store";
import { place, stampNow } from "@/lib/estate/placements/placements";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import { expectRows, noteManyRows } from "@/lib/platform/runtime/database";
import { defaultOptions } from "@/lib/platform/vocabulary/event-options";
import { createEvent } from "@/lib/release/events/create-event";
import { plannedPlacements } from "@/lib/release/plan/destination-files";
import { writeFileEntries } from "@/lib/release/plan/plan-entries";
import { hashPlan } from "@/lib/release/plan/plan-hash";
import { bindSubordinates } from "@/lib/release/steps/bind-subordinates";
import { createVersions } from "@/lib/release/steps/create-versions";
import { placeNewVersions } from "@/lib/release/steps/placing";
import { recordStep } from "@/lib/release/steps/run";
import { completeEvent, UNLOCKED } from "@/lib/release/steps/unlock";
import { counted } from "@/lib/text/formats/counted";

/**
 * Makes version 1 of each object through an event. Nobody else can see the application yet, so the event
 * needs no lock and no queue, and commits with the rest of the import or not at all.
 */
export async function incorporate(
  { tx, user, audit }: ChangeContext,
  application: Application,
  objects: NamedContents[],
  given: { description: string; checkedOut: boolean },
): Promise<Event> {
  const route = {
    application,
    from: await usualStatus(tx, audit, user.name, "incorporation"),
    to: await findStatus(tx, "CONTROL"),
  };
  const event = await createEvent(tx, audit, user.name, route, {
    name: undefined,
    description: given.description,
    list: [{ name: "*", type: "*" }],
    options: defaultOptions,
  });

  await expectRows(tx, objects.length);
  await writeFileEntries(
    tx,
    event,
    objects.map((object) => ({ ...object, named: false, reason: "imported" })),
  );
  await noteManyRows(tx, objects.length, "plan");
  const planHash = await hashPlan(tx, event);
  const now = new Date();
  await updateEvent(tx, event, {
    planHash,
    objectCount: objects.length,
    validatedAt: now,
    startedAt: now,
    submittedBy: user.name,
    runOrder: await nextTaskOrder(tx),
  });
  audit(auditOf(event, "validated", { planHash, objects: objects.length }));
  await recordStep(tx, audit, event, 2, await createVersions(tx, event));

  const stamp = await stampNow(tx, event.id);
  await placeNewVersions(tx, event, stamp);
  if (given.checkedOut) {
    const development = await findStatus(tx, "DEVELOPMENT");
    await place(tx, stamp, development.id, plannedPlacements(event, development));
    await report(tx, event, "info", `${counted(objects.length, "object")} checked out to DEVELOPMENT.`);
  }
  return event;
}

/** Binds what was given, and reports what is wrong with it as warnings. The step applications must be in by now. */
export async function completeIncorporation(
  { tx, audit }: ChangeContext,
  event: Event,
  outlines: FreshOutlines,
): Promise<void> {
  const { outcome, findings } = await bindSubordinates(tx, event, outlines);
  await replaceFindings(tx, event, findings);
  await recordStep(tx, audit, event, 3, outcome);
  await noteManyRows(tx, event.objectCount);
  await recordStep(tx, audit, event, UNLOCKED, await completeEvent(tx, audit, event));
}
