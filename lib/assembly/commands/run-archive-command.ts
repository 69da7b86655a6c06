import type { OutputOf } from "@/lib/assembly/operations/registry";
import { describeKept } from "@/lib/release/old-versions/version-outcome";
import { counted } from "@/lib/text/formats/counted";
import { normalizeName } from "@/lib/text/formats/names";
import { Refusal } from "@/lib/text/refusal";
import type { ArchiveCommand } from "./archive-grammar";
import type { Outcome } from "./outcome";
import type { Session } from "./session";

export type VersionOutcome = OutputOf<"version.purgePreview"> & { notes?: string[] };

/** Asking again for a finalization that was killed is asking to finish it. */
export async function finalizeAndWait(session: Session, name: string): Promise<OutputOf<"archive.show">> {
  const event = normalizeName(name);
  const resumed = session.interrupted.delete(event) && (await session.call("archive.show", { event }));
  if (resumed && resumed.state === "finalized") return resumed;
  await session.call("archive.finalize", { event });
  await session.finish(event);
  const archive = await session.call("archive.show", { event });
  if (archive.failure) throw new Refusal("conflict", "archive-failed", archive.failure);
  return archive;
}

function described(done: string, { versions, passedOver, notes = [] }: VersionOutcome): Outcome {
  const output = [
    ...versions.map(({ name, type, version }) => `${name},${type},${version}`),
    ...describeKept(passedOver),
  ];
  return { state: `${counted(versions.length, "version")} ${done}`, output, notes };
}

export async function runArchiveCommand(session: Session, command: ArchiveCommand): Promise<Outcome> {
  const { call } = session;
  switch (command.verb) {
    case "verify":
      return {
        event: command.name,
        state: (await call("archive.verify", { event: command.name })).state,
        notes: [],
      };
    case "finalize": {
      const { event, state, archived, unloaded } = await finalizeAndWait(session, command.name);
      const left = `${archived} of ${unloaded} versions were archived. "paceline event show ${event}" says why the others stay.`;
      return { event, state, notes: archived < unloaded ? [left] : [] };
    }
    case "try":
      return tryEvent(session, command.name);
    case "deactivate":
      return described("deactivated", await call("version.deactivate", command));
    case "reactivate":
      return described("reactivated", await call("version.reactivate", command));
    case "purge-versions": {
      const confirmed = { reason: "Purged by a direct command", confirm: command.application };
      return described("purged", await call("version.purge", { ...command, ...confirmed }));
    }
  }
}

/** What would stand in the way of a retirement, an archiving or its finalization. */
async function tryEvent({ call }: Session, event: string): Promise<Outcome> {
  const { toType, state, refusals } = await call("event.show", { event, limit: 0 });
  if (toType !== "archive" && toType !== "retire")
    throw new Refusal(
      "invalid",
      "try-not-for-event",
      `TRY is for events to ARCHIVE or RETIRE. To check ${event}, validate it.`,
    );
  let output: string[];
  if (toType === "archive" && state === "completed") {
    output = describeKept((await call("archive.show", { event })).kept);
  } else {
    if (!refusals.modify) await call("event.validate", { event });
    output = (await call("event.show", { event })).findings.map(
      ({ severity, code, message }) => `${severity} ${code}: ${message}`,
    );
  }
  return {
    event,
    state: output.length > 0 ? counted(output.length, "obstacle") : "nothing is in the way",
    output,
    notes: [],
  };
}
