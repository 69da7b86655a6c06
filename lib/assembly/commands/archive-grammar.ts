import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { type ListEntry, parseListEntry } from "@/lib/text/formats/object-list";
import { isClauseLine } from "@/lib/text/formats/select/list-line";
import { refusalAt } from "./deck-statements";
import type { TokenCursor } from "./token-cursor";

interface Versions {
  application: string;
  list: ListEntry[];
}

export type ArchiveCommand = { aboutArchive: true } & (
  | { verb: "finalize" | "verify" | "try"; name: string }
  | ({ verb: "deactivate" | "reactivate" } & Versions)
  | ({ verb: "purge-versions"; from: "CONTROL" | "ARCHIVE" } & Versions)
);

const aboutArchive = true;

export function archiveCommand(verb: "finalize" | "verify" | "try"): (cursor: TokenCursor) => ArchiveCommand {
  return (cursor) => {
    if (verb !== "try") cursor.accept("EVENT");
    return { aboutArchive, verb, name: cursor.name("the name of the event", "event") };
  };
}

export function versionCommand(verb: "deactivate" | "reactivate"): (cursor: TokenCursor) => ArchiveCommand {
  return (cursor) => ({ aboutArchive, verb, ...readVersions(cursor) });
}

export function readPurgeVersions(cursor: TokenCursor): ArchiveCommand {
  const versions = readVersions(cursor);
  const statuses = { CONTROL: "CONTROL", ARCHIVE: "ARCHIVE" } as const;
  const from = cursor.accept("FROM") ? cursor.choose("a status", statuses) : "CONTROL";
  if (!cursor.accept("CONFIRM"))
    throw refusalAt(cursor.place, "a purge cannot be undone. To confirm it, end the command with CONFIRM.");
  return { aboutArchive, verb: "purge-versions", from, ...versions };
}

/** `NAME[,TYPE[,VERSION]],FOR,APPLICATION`, or a select clause in place of the entry. */
function readVersions(cursor: TokenCursor): Versions {
  const { line } = cursor.place;
  const fields = cursor.wordsBefore(["FOR"]).map(() => cursor.word("an object"));
  if (fields.length === 0) throw cursor.expected("an object, as NAME,TYPE,VERSION");
  if (!cursor.accept("FOR")) throw cursor.expected("FOR and the application");
  const clause = fields.join(" ");
  return {
    list: [
      parseListEntry(isClauseLine(clause, installedTypes()) ? clause : fields.join(), line, installedTypes()),
    ],
    application: cursor.name("the name of the application", "application"),
  };
}
