import type { ResolvedReference } from "@/lib/analysis/xref/linker";
import type { Member } from "@/lib/analysis/xref/shelf";
import { loadSourceText } from "@/lib/estate/objects/source-text";
import type { Database } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { splitLines } from "@/lib/text/compare/align-lines";
import { decodeText } from "@/lib/text/formats/code-pages";
import { dialectOf } from "@/lib/text/languages/editing/dialects";
import { findDefinition, patternFor } from "@/lib/text/languages/editing/names";
import type { Scan } from "@/lib/text/languages/scan";
import { type Place, readWorkspaceFile } from "./workspace-file";

/** What a word may have been called before REPLACING's pairs made it this. A star stands for the rest of a word. */
function earlierSpellings(word: string, pairs: readonly string[]): string[] {
  return pairs.flatMap((from, at) => {
    const to = pairs[at + 1]?.toUpperCase();
    if (at % 2 === 1 || to === undefined) return [];
    const literal = patternFor(to, true);
    const isTag = /^[:(]/.test(from);
    const where = from.endsWith("*")
      ? `^${literal}`
      : from.startsWith("*")
        ? `${literal}$`
        : isTag
          ? literal
          : `^${literal}$`;
    return word.replace(new RegExp(where), () => from.replace("*", ""));
  });
}

async function readMember(db: Database, place: Place, member: Member): Promise<string> {
  if (member.version !== undefined) return (await loadSourceText(db, member)).text ?? "";
  if (member.codePage === "binary") return "";
  const file = await readWorkspaceFile(place, { ...member, status: place.status.name });
  return decodeText(file.bytes, file.codePage);
}

/** The first copybook or include, direct or nested, that defines a field or paragraph. `scan` is of the text that has them. */
export async function findInCopybooks(
  db: Database,
  place: Place,
  { scan, references }: { scan: Scan; references: readonly ResolvedReference[] },
  word: string,
): Promise<{ member: Member; line: number } | undefined> {
  for (const { need, subordinate: member, name, via } of references) {
    if (need?.binding !== "compile" || !member) continue;
    const text = await readMember(db, place, member);
    const replacing = scan.references.filter((each) => each.name === (via[0] ?? name));
    const spellings = new Set([
      word,
      ...replacing.flatMap((each) => earlierSpellings(word, each.arguments ?? [])),
    ]);
    for (const spelling of spellings) {
      const found = findDefinition(dialectOf(objectType(member.type), text), splitLines(text), spelling);
      if (found) return { member, line: found.line };
    }
  }
  return undefined;
}
