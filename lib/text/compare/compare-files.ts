import { isAscii, isUtf8 } from "node:buffer";
import { type CodePage, decodeText, isEbcdic } from "@/lib/text/formats/code-pages";
import { Refusal } from "@/lib/text/refusal";
import { splitLines } from "./align-lines";
import { countLines } from "./byte-lines";
import { describeIgnored, type IgnoreRules } from "./ignorable";
import { withChangesThatCount } from "./changes-that-count";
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

/** Both limits keep a comparison within a few hundred megabytes. Ignoring takes about ten times the memory for a line. */
const MOST_PATCHED_LINES = 2_000_000;
const MOST_SIFTED = { lines: 150_000, bytes: 12 * 2 ** 20 };
export const NOTHING_IGNORED = `Nothing was ignored, since a file has over ${MOST_SIFTED.lines.toLocaleString("en")} lines or ${MOST_SIFTED.bytes / 2 ** 20} MB.`;

function textOf({ bytes, codePage }: ComparedFile): string {
  return codePage === "binary" ? "" : decodeText(bytes, codePage);
}

/** In one code page the bytes decide, as for `diff`. In two, or where something is ignored, the lines do. */
export function judgeFiles(before: ComparedFile, after: ComparedFile, rules: IgnoreRules): Verdict {
  if (before.bytes.equals(after.bytes) && before.codePage === after.codePage)
    return { equal: true, notes: [] };
  if (before.codePage === "binary" || after.codePage === "binary")
    return { equal: before.bytes.equals(after.bytes), notes: ["Binary contents are compared by hash."] };

  const twoPages = before.codePage !== after.codePage;
  const pages = `${before.codePage} and ${after.codePage}`;
  if (!differInPlainText(before, after) && haveSameLines(textOf(before), textOf(after))) {
    if (twoPages) return { equal: true, notes: [`The text is the same, in two code pages: ${pages}.`] };
    const note = "The lines are the same. Only line ends, or marks at the start or end of the file, differ.";
    return { equal: rules.ignore.length > 0, notes: [note] };
  }
  const notes = twoPages ? [`The code pages differ: ${pages}.`] : [];
  if (rules.ignore.length === 0) return { equal: false, notes };
  const [old, fresh] = [linesToSift(before), linesToSift(after)];
  if (!old || !fresh) return { equal: false, notes: [...notes, NOTHING_IGNORED] };
  const counting = (lines: string[]): string[] =>
    significantLines(lines, rules).filter((key) => key !== null);
  return {
    equal: sameLines(counting(old), counting(fresh)),
    notes: [...notes, `Ignored: ${describeIgnored(rules.ignore)}.`],
  };
}

/** Nothing for a file beyond `MOST_SIFTED`. */
function linesToSift(file: ComparedFile): string[] | undefined {
  if (file.bytes.length > MOST_SIFTED.bytes) return undefined;
  const lines = splitLines(textOf(file));
  return lines.length > MOST_SIFTED.lines ? undefined : lines;
}

/** Whether the first difference is between two printable ASCII characters. Then the lines differ, without decoding them. */
function differInPlainText(before: ComparedFile, after: ComparedFile): boolean {
  if (before.codePage !== after.codePage || !keepsAscii(before)) return false;
  let at = 0;
  while (at < before.bytes.length && before.bytes[at] === after.bytes[at]) at++;
  return [before.bytes[at] ?? 0, after.bytes[at] ?? 0].every((byte) => byte >= 0x20 && byte < 0x7f);
}

function keepsAscii({ codePage }: ComparedFile): boolean {
  return !isEbcdic(codePage) && !codePage.startsWith("utf-16");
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

/**
 * A unified diff that `patch` and `git apply` take, in pieces that are made as they are asked for. A side is null where
 * the file is new, or is removed. Under rules, the patch makes only the changes that count.
 */
export function patchFiles(
  first: ComparedFile | null,
  second: ComparedFile | null,
  rules: IgnoreRules,
  context?: number,
): Verdict & { pieces: Iterable<Buffer> } {
  const [before, after] = [first ?? NO_FILE, second ?? NO_FILE];
  const { equal, notes } = first && second ? judgeFiles(first, second, rules) : { equal: false, notes: [] };
  if (equal) return { equal, notes, pieces: [] };
  const [from, to] = [quoted(before.path), quoted(after.path)];
  if (before.codePage === "binary" || after.codePage === "binary")
    return { equal, notes, pieces: [Buffer.from(`Binary files ${from} and ${to} differ\n`)] };

  const encoding = sharedEncoding(before, after);
  const [old, fresh] = [before, after].map((file) => {
    const bytes = encoding ? file.bytes : Buffer.from(textOf(file));
    if (countLines(bytes, MOST_PATCHED_LINES + 1) <= MOST_PATCHED_LINES) return bytes;
    const limit = `A patch is made of files with up to ${MOST_PATCHED_LINES.toLocaleString("en")} lines.`;
    throw new Refusal("invalid", "too-large", `${file.path} has too many lines. ${limit}`);
  }) as [Buffer, Buffer];
  const ignoring = first && second && rules.ignore.length > 0 && !notes.includes(NOTHING_IGNORED);
  if (!encoding) notes.push("The patch is in UTF-8 with LF line ends, and applies to the text in that form.");
  else if (first && second && rules.ignore.length === 0 && old.includes("\r\n") !== fresh.includes("\r\n"))
    notes.push("One has CRLF line ends and the other has not. Ignore blanks to see the other changes alone.");
  const wanted = ignoring
    ? Buffer.from(withChangesThatCount(old.toString(encoding), fresh.toString(encoding), rules), encoding)
    : fresh;
  if (old.equals(wanted))
    return { equal, notes: ["The file is empty, which a patch cannot say."], pieces: [] };
  // Without the tab, patch would end a name at its first blank.
  const header = (name: string): string => (name.includes(" ") ? `${name}\t` : name);
  function* pieces(): Generator<Buffer> {
    yield Buffer.from(`--- ${header(from)}\n+++ ${header(to)}\n`);
    yield* hunkPieces(old, wanted, context);
  }
  return { equal, notes, pieces: pieces() };
}

/** An encoding that carries both files' bytes into a patch unchanged, and in which equal text is equal bytes. */
function sharedEncoding(...files: [ComparedFile, ComparedFile]): "utf8" | "latin1" | undefined {
  if (!files.every(keepsAscii)) return undefined;
  if (files.every(({ bytes }) => isUtf8(bytes))) return "utf8";
  return files.every(({ bytes }) => isAscii(bytes) || !isUtf8(bytes)) ? "latin1" : undefined;
}

function quoted(path: string): string {
  return /["\\\p{Cc}]/u.test(path) ? JSON.stringify(path) : path;
}
