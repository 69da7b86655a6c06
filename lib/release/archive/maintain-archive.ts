import { rm } from "node:fs/promises";
import { isAbsolute, resolve } from "node:path";
import * as z from "zod";
import { requireIdle } from "@/lib/estate/applications/in-use";
import { auditOf, lockEvent, report, stateFault } from "@/lib/estate/event-records/event";
import { operation, type ReadContext } from "@/lib/kernel/operations/operation";
import { isWithin, realLocation } from "@/lib/platform/locations/choose-folder";
import { archiveEvent, description, requireRevision, revision, text } from "@/lib/platform/vocabulary/fields";
import { findArchive, updateArchive } from "@/lib/release/old-versions/archive";
import { archiveFolder, readArchiveFile } from "@/lib/release/old-versions/archive-file";
import { counted } from "@/lib/text/formats/counted";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import { archiveView, describeArchive, viewArchive } from "./show-archives";

export const verifyArchive = operation({
  name: "archive.verify",
  summary: "Read an archive's file back, and check every entry against its checksum.",
  right: "administer",
  access: { kind: "none", targets: ({ event }) => ({ event }) },
  input: z.object({ event: archiveEvent }),
  output: archiveView,
  command: {
    words: "archive verify",
    arguments: { event: "<event>" },
    print: describeArchive,
  },
  async run({ tx, user, audit }, input) {
    const event = await lockEvent(tx, input.event);
    const archive = await findArchive(tx, event);
    refuseIf(stateFault(event, "verified", ["completed", "backed-out"]));
    if (archive.state === "purged")
      throw new Refusal("conflict", "archive-purged", `The archive of ${event.name} has been purged.`);
    await readArchiveFile(archive, event.name);
    const state = archive.state === "unloaded" ? "verified" : archive.state;
    await updateArchive(tx, archive, { state, failure: null, verifiedBy: user.name, verifiedAt: new Date() });
    await report(tx, event, "info", `Verified by ${user.name}: every entry of ${archive.file} is whole.`);
    audit(auditOf(event, "archive-verified", { sha256: archive.sha256 }));
    return viewArchive(tx, event, archive);
  },
});

async function isUnder(file: string, folders: string[]): Promise<boolean> {
  return (await Promise.all(folders.map(realLocation))).some((folder) => isWithin(file, folder));
}

async function allowedFile({ config, actor }: ReadContext, given: string): Promise<string> {
  if (!isAbsolute(given))
    throw new Refusal("invalid", "path-not-absolute", "Give the file's full path, from /.", "file");
  const file = await realLocation(resolve(given));
  if (actor.systemUser !== undefined || (await isUnder(file, [archiveFolder(config), ...config.folders])))
    return file;
  throw new Refusal(
    "forbidden",
    "not-listed-by-operator",
    `${given} is neither under ${archiveFolder(config)} nor under a folder that the operator has listed as "folders" in config.json.`,
    "file",
  );
}

export const modifyArchive = operation({
  name: "archive.modify",
  summary: "Note where an archive is kept. A new path is taken only if the file there is that very archive.",
  right: "administer",
  access: { kind: "none", targets: ({ event }) => ({ event }) },
  input: z.object({
    event: archiveEvent,
    revision,
    file: text(4000).min(1).optional().describe("Where the file is now. It is read back."),
    volume: text(255).optional().describe("The tape or vault that has it."),
    notes: description.optional().describe("Anything else about it."),
  }),
  output: archiveView,
  command: {
    words: "archive modify",
    arguments: { event: "<event>" },
    flags: { file: { usage: "--file <path>", read: resolve } },
    print: describeArchive,
  },
  async run(context, input) {
    const { tx, user, audit } = context;
    const event = await lockEvent(tx, input.event);
    const archive = await findArchive(tx, event);
    refuseIf(stateFault(event, "changed", ["completed", "backed-out"]));
    requireRevision(`The archive of ${event.name}`, archive, input.revision);
    const moved = input.file !== undefined && input.file !== archive.file;
    const file = moved ? await allowedFile(context, input.file as string) : archive.file;
    if (moved) await readArchiveFile({ ...archive, file }, event.name);
    const changes = { file, volume: input.volume ?? archive.volume, notes: input.notes ?? archive.notes };
    await updateArchive(tx, archive, { ...changes, revision: archive.revision + 1, modifiedBy: user.name });
    audit(auditOf(event, "archive-modified", changes));
    return viewArchive(tx, event, archive);
  },
});

export const purgeArchive = operation({
  name: "archive.purge",
  summary:
    "Give up an archive that no version depends on. Its file is deleted if it is in the archive folder.",
  right: "administer",
  access: { kind: "none", targets: ({ event }) => ({ event }) },
  input: z.object({ event: archiveEvent }),
  output: archiveView,
  command: {
    words: "archive purge",
    arguments: { event: "<event>" },
    print: describeArchive,
  },
  async run({ tx, config, user, audit, afterwards }, input) {
    const event = await lockEvent(tx, input.event);
    await requireIdle(tx, event.application, `The archive of ${event.name} cannot be purged`);
    const archive = await findArchive(tx, event);
    if (archive.state === "purged")
      throw new Refusal("conflict", "archive-purged", `The archive of ${event.name} is purged already.`);
    const { archived } = await viewArchive(tx, event, archive);
    if (archived > 0)
      throw new Refusal(
        "conflict",
        "archive-needed",
        `The archive of ${event.name} cannot be purged: it is all that is left of ${counted(archived, "version")}. Restore them, or purge them from ARCHIVE, first.`,
      );
    await updateArchive(tx, archive, { state: "purged", failure: null });
    const deletes = await isUnder(await realLocation(archive.file), [archiveFolder(config)]);
    afterwards(async (outcome) =>
      outcome === "committed" && deletes ? rm(archive.file, { force: true }) : undefined,
    );
    await report(
      tx,
      event,
      "info",
      `Archive purged by ${user.name}: ${archive.file} ${deletes ? "is deleted" : "is no longer needed"}.`,
    );
    audit(auditOf(event, "archive-purged", { file: archive.file, sha256: archive.sha256 }));
    return { ...(await viewArchive(tx, event, archive)), atHand: !deletes };
  },
});
