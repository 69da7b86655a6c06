import { isAscii, isUtf8 } from "node:buffer";
import { type CodePage, decodeText, isEbcdic } from "@/lib/text/formats/code-pages";
import { splitLines } from "./align-lines";
import { describeIgnored, type IgnoreRules } from "./ignorable";
import { significantLines } from "./significant-lines";
import { hunkPieces } from "./unified-diff";

export interface ComparedFile {
  /** What a patch calls it. */
  path: string;
  bytes: Buffer;
  codePage: CodePage | "binary";
}

export interface Verdict {
  equal: boolean;
  /** What the reader should know to trust the verdict. */
  notes: string[];
}

function textOf({ bytes, codePage }: ComparedFile): string {
  return codePage === "binary" ? "" : decodeText(bytes, codePage);
}

/** In one code page the bytes decide, as for `diff`. In two, or where something is ignored, the lines do. */
export function judgeFiles(before: ComparedFile, after: ComparedFile, rules: IgnoreRules): Verdict {
  if (before.bytes.equals(after.bytes) && before.codePage === after.codePage)
    return { equal: true, notes: [] };
  if (before.codePage === "binary" || after.codePage === "binary")
    return { equal: before.bytes.equals(after.bytes), notes: ["Binary contents are compared by hash."] };

  const [old, fresh] = [textOf(before), textOf(after)];
  const twoPages = before.codePage !== after.codePage;
  const pages = `${before.codePage} and ${after.codePage}`;
  if (haveSameLines(old, fresh)) {
    if (twoPages) return { equal: true, notes: [`The text is the same, in two code pages: ${pages}.`] };
    const note = "The lines are the same. Only line ends, or marks at the start or end of the file, differ.";
    return { equal: rules.ignore.length > 0, notes: [note] };
  }
  const notes = twoPages ? [`The code pages differ: ${pages}.`] : [];
  if (rules.ignore.length === 0) return { equal: false, notes };
  const counting = (text: string): string[] =>
    significantLines(splitLines(text), rules).filter((key) => key !== null);
  return {
    equal: sameLines(counting(old), counting(fresh)),
    notes: [...notes, `Ignored: ${describeIgnored(rules.ignore)}.`],
  };
}

/** Without splitting them, which takes as much memory again. */
function haveSameLines(before: string, after: string): boolean {
  const unended = (text: string): string => (text.endsWith("\n") ? text.slice(0, -1) : text);
  return (before === "") === (after === "") && unended(before) === unended(after);
}

function sameLines(before: readonly string[], after: readonly string[]): boolean {
  return before.length === after.length && before.every((line, at) => line === after[at]);
}

const NO_FILE: ComparedFile = { path: "/dev/null", bytes: Buffer.alloc(0), codePage: "utf-8" };

/** A unified diff that `patch` and `git apply` take. A side is null where the file is new, or is removed. */
export function patchFiles(
  first: ComparedFile | null,
  second: ComparedFile | null,
  rules: IgnoreRules,
  context?: number,
): Verdict & { patch: Buffer } {
  const [before, after] = [first ?? NO_FILE, second ?? NO_FILE];
  const { equal, notes } = first && second ? judgeFiles(first, second, rules) : { equal: false, notes: [] };
  if (equal) return { equal, notes, patch: Buffer.alloc(0) };
  const [from, to] = [quoted(before.path), quoted(after.path)];
  if (before.codePage === "binary" || after.codePage === "binary")
    return { equal, notes, patch: Buffer.from(`Binary files ${from} and ${to} differ\n`) };

  const encoding = sharedEncoding(before, after);
  const [old, fresh] = [before, after].map((file) =>
    encoding ? file.bytes.toString(encoding) : textOf(file),
  ) as [string, string];
  if (!encoding) notes.push("The patch is in UTF-8 with LF line ends, and applies to the text in that form.");
  else if (first && second && rules.ignore.length === 0 && old.includes("\r\n") !== fresh.includes("\r\n"))
    notes.push("One has CRLF line ends and the other has not. Ignore blanks to see the other changes alone.");
  const hunks = Array.from(hunkPieces(old, fresh, first && second ? rules : undefined, context), (piece) =>
    Buffer.from(piece, encoding),
  );
  if (hunks.length === 0)
    return {
      equal,
      notes: [`${(first ?? after).path} is empty, which a patch cannot say.`],
      patch: Buffer.alloc(0),
    };
  // Without the tab, patch would end a name at its first blank.
  const header = (name: string): string => (name.includes(" ") ? `${name}\t` : name);
  const patch = Buffer.concat([Buffer.from(`--- ${header(from)}\n+++ ${header(to)}\n`), ...hunks]);
  return { equal, notes, patch };
}

/** An encoding that carries both files' bytes into a patch unchanged, and in which equal text is equal bytes. */
function sharedEncoding(...files: [ComparedFile, ComparedFile]): "utf8" | "latin1" | undefined {
  if (files.some(({ codePage }) => isEbcdic(codePage) || codePage.startsWith("utf-16"))) return undefined;
  if (files.every(({ bytes }) => isUtf8(bytes))) return "utf8";
  return files.every(({ bytes }) => isAscii(bytes) || !isUtf8(bytes)) ? "latin1" : undefined;
}

function quoted(path: string): string {
  return /["\\\p{Cc}]/u.test(path) ? JSON.stringify(path) : path;
}
