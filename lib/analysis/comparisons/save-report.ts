import { eq } from "drizzle-orm";
import * as z from "zod";
import { events } from "@/db/events";
import { findApplication } from "@/lib/estate/applications/find";
import { storeFiles, Workspace } from "@/lib/estate/objects/workspace";
import { eventsFault } from "@/lib/kernel/access/limits";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation } from "@/lib/kernel/operations/operation";
import { pack, toBatch } from "@/lib/platform/contents/packed";
import type { WriteBatch } from "@/lib/platform/locations/location";
import { entityName, text } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import { findLibrary } from "./find-library";
import { libraryAddress } from "./side-address";

export const saveReport = operation({
  name: "compare.saveReport",
  summary:
    "Writes a report as a Natural text into a development or maintenance library. A text that it replaces is stored first.",
  right: "sign-in",
  access: { kind: "events", needs: "modify", targets: noTargets },
  input: z.object({
    library: libraryAddress.describe("The library that gets the text."),
    name: entityName.describe("The name of the text object."),
    text: text(16 * 2 ** 20).describe("The report."),
  }),
  output: z.object({
    application: z.string(),
    status: z.string(),
    path: z.string(),
    replaced: z.string().nullable(),
  }),
  async run({ tx, user, audit }, input) {
    const { application, status, link } = await findLibrary(tx, input.library);
    refuseIf(eventsFault(user, application.name));
    const place = `${application.name} in ${status.name}`;
    if (!isWorkspace(status.type))
      throw new Refusal(
        "forbidden",
        "not-a-workspace",
        `That library is ${place}, which only events may change. Write to a development or maintenance library.`,
        "library",
      );

    // A run stages its files in the same place, so none may be under way or start meanwhile.
    await findApplication(tx, application.name, "for update");
    const all = await tx
      .select({ name: events.name, locked: events.locked, task: events.task })
      .from(events)
      .where(eq(events.applicationId, application.id))
      .for("share");
    const busy = all.find(({ locked, task }) => locked || task);
    if (busy)
      throw new Refusal(
        "conflict",
        "event-unfinished",
        `${place} cannot be written while ${busy.name} is unfinished. Finish or release it first.`,
      );

    const workspace = await Workspace.open(tx, application, link);
    const existing = await workspace.find(
      (name, type) => name === input.name && objectType(type).namespace === objectType("T").namespace,
      false,
    );
    const other = existing.find(({ type }) => type !== "T");
    if (other)
      throw new Refusal(
        "conflict",
        "file-exists",
        `${place} has ${other.path}, which is no text. Give the report another name.`,
        "name",
      );
    await storeFiles(tx, workspace.location, existing);

    const saved = { path: existing[0]?.path ?? `${input.name}.NST`, replaced: existing[0]?.hash ?? null };
    const content = pack(Buffer.from(input.text));
    async function* batches(): AsyncGenerator<WriteBatch> {
      yield { contents: toBatch([content]), paths: [[saved.path]], executables: [] };
    }
    await workspace.location.stage(batches(), 1);
    await workspace.location.putInPlace([], 1);
    audit({
      action: "report.saved",
      subject: `${input.name} of ${place}`,
      application: application.name,
      details: { ...saved, hash: content.hash },
    });
    return { application: application.name, status: status.name, ...saved };
  },
});
