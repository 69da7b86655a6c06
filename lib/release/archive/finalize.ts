import * as z from "zod";
import {
  auditOf,
  type Event,
  lockEvent,
  report,
  stateFault,
  updateEvent,
} from "@/lib/estate/event-records/event";
import { requestTask } from "@/lib/estate/event-records/request-task";
import { operation } from "@/lib/kernel/operations/operation";
import { log } from "@/lib/platform/runtime/log";
import { describeError } from "@/lib/platform/runtime/system-error";
import { archiveEvent } from "@/lib/platform/vocabulary/fields";
import { type Archive, archiveState, findArchive, updateArchive } from "@/lib/release/old-versions/archive";
import { readArchiveFile } from "@/lib/release/old-versions/archive-file";
import { loadArchivePlan, passOverKept } from "@/lib/release/old-versions/plan";
import { lockContents, removeVersions } from "@/lib/release/old-versions/remove-versions";
import { lockFault } from "@/lib/release/steps/lock-application";
import { inTransaction, type Run } from "@/lib/release/steps/run";
import { counted } from "@/lib/text/formats/counted";
import { Refusal, refuseIf } from "@/lib/text/refusal";

function finalizeFault(event: Event, { state }: Archive): Refusal | undefined {
  if (state === "unloaded" || state === "verified") return stateFault(event, "finalized", ["completed"]);
  return new Refusal(
    "conflict",
    "wrong-archive-state",
    `${event.name} cannot be finalized: its archive is ${state}.`,
  );
}

export const finalizeArchive = operation({
  name: "archive.finalize",
  summary: "Queue the removal from CONTROL of what an archive event unloaded. The file is read back first.",
  right: "administer",
  access: { kind: "none", targets: ({ event }) => ({ event }) },
  input: z.object({ event: archiveEvent }),
  output: z.object({ event: z.string(), state: archiveState }),
  async run({ tx, actor, audit }, input) {
    const event = await lockEvent(tx, input.event);
    const archive = await findArchive(tx, event);
    refuseIf(finalizeFault(event, archive) ?? (await lockFault(tx, event, { unlessRunning: true })));
    await updateArchive(tx, archive, { state: "locking", failure: null });
    await requestTask(tx, actor, event, { kind: "run" });
    audit(auditOf(event, "finalization-requested"));
    return { event: event.name, state: archive.state };
  },
});

/** The versions leave in one transaction, so an interrupted finalization has removed nothing and starts again. */
export async function runFinalization(run: Run): Promise<void> {
  const { db, event } = run;
  const archive = await findArchive(db, event);
  try {
    await inTransaction(run, async (tx, audit) => {
      refuseIf(await lockFault(tx, event));
      await updateArchive(tx, archive, { state: "finalizing" });
      audit(auditOf(event, "finalization-started"));
    });
    await readArchiveFile(archive, event.name);
    await removeUnloaded(run, archive);
  } catch (error) {
    if (!(error instanceof Refusal)) log(`The finalization of ${event.name} met a fault`, error);
    const failure = `${describeError(error)}\nNothing was removed.`;
    // The event itself is complete, so the failure is the archive's.
    await inTransaction(run, async (tx, audit) => {
      await updateArchive(tx, archive, { state: "unloaded", failure });
      await updateEvent(tx, event, { task: null });
      await report(tx, event, "error", failure);
      audit(auditOf(event, "finalization-failed", { failure }));
    });
  }
}

function removeUnloaded(run: Run, archive: Archive): Promise<void> {
  const { event } = run;
  const username = run.actor.username as string;
  return inTransaction(run, async (tx, audit) => {
    await lockContents(tx);
    const leaving = await passOverKept(tx, event, await loadArchivePlan(tx, event));
    const contents = await removeVersions(
      tx,
      event.application,
      leaving.map(({ id }) => ({ id, archiveId: event.id })),
      { state: "archived", username },
    );
    const now = new Date();
    await updateArchive(tx, archive, {
      state: "finalized",
      finalizedBy: username,
      finalizedAt: now,
      verifiedBy: username,
      verifiedAt: now,
    });
    await updateEvent(tx, event, { task: null });
    await report(
      tx,
      event,
      "info",
      `Finalized by ${username}: the file was read back, ${counted(leaving.length, "version")} archived, and ${counted(contents, "content")} removed that nothing else needs.`,
    );
    audit(auditOf(event, "finalized", { sha256: archive.sha256, versions: leaving.length, contents }));
  });
}
