import type { CodePage } from "@/lib/text/formats/code-pages";
import { normalizeName } from "@/lib/text/formats/names";
import type { SkippedFile } from "@/lib/text/formats/object-files";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";
import { Refusal } from "@/lib/text/refusal";
import { isKnownDdmLine, listingHead, listingLine } from "./ddm-records";
import { checksumOf, columns, OWN_SYSTEM, transferLetters, type TransferObject } from "./layout";
import { readRecords } from "./records";

export interface WorkFile {
  writtenAt: string | null;
  codePage: CodePage;
  /** `record` is the number of the object's first. */
  objects: (TransferObject & { record: number })[];
  skipped: SkippedFile[];
  warnings: string[];
}

/** A record with its number, from 1. */
interface Numbered {
  number: number;
  text: string;
}
type Refuse = (record: Numbered, cause: string) => never;

const typesByLetter = new Map(Object.entries(transferLetters).map(([type, letter]) => [letter, type]));

/** Reads a work file in Natural's Transfer format. One that is cut short or out of shape is refused whole. */
export function readSystrans(bytes: Uint8Array, shownAs: string, declared?: CodePage): WorkFile {
  const { records, codePage } = readRecords(bytes, shownAs, declared);
  const refuse: Refuse = ({ number, text }, cause) => {
    const shown = JSON.stringify(text.replace(/\s+/g, " ").slice(0, 50));
    throw new Refusal(
      "invalid",
      "bad-record",
      `${shownAs}, record ${number} (${shown}): ${cause}. Unload or transfer it again.`,
    );
  };
  const file: WorkFile = { writtenAt: null, codePage, objects: [], skipped: [], warnings: [] };
  let open: Numbered[] = [];
  let last: Numbered = { number: 1, text: "" };
  let promised = 0;
  const close = (): void => {
    if (open.length > 0) readObject(open, file, refuse);
    open = [];
  };

  for (const [at, text] of records.entries()) {
    if (text === "") continue;
    const previous = last;
    last = { number: at + 1, text };
    if (text.startsWith("*H**") && open.length === 0) {
      file.writtenAt ??= timeIn(text, 13);
      if (columns(text, 28, 35) === OWN_SYSTEM) promised += Number(columns(text, 36, 44));
    } else if (text.startsWith("*C**")) {
      close();
      open.push(last);
    } else if (text === "*E") close();
    else if (open.length > 0) open.push(last);
    else refuse(last, `it belongs to no object, since no *C** record follows record ${previous.number}`);
  }
  if (last.text !== "*E") refuse(last, "the file ends here without a *E record, so it is cut short");
  const count = file.objects.length + file.skipped.length;
  if (count < promised)
    refuse(last, `the file ends after ${count} of the ${promised} objects that its header counts`);
  if (count === 0) refuse(last, "the file ends without having held an object");
  return file;
}

/** From the digits YYYYMMDDHHMMSS at a column. */
function timeIn(record: string, first: number): string | null {
  const digits = columns(record, first, first + 13);
  return /^[12]\d{13}$/.test(digits)
    ? digits.replace(/(....)(..)(..)(..)(..)(..)/, "$1-$2-$3 $4:$5:$6")
    : null;
}

function readObject(records: Numbered[], file: WorkFile, refuse: Refuse): void {
  const [start, ...rest] = records as [Numbered, ...Numbered[]];
  const identity = [columns(start.text, 37, 44), columns(start.text, 45, 76), columns(start.text, 77, 77)];
  const [library = "", name = "", letter = ""] = identity.map(normalizeName);
  if (name === "" || letter === "" || /[\p{Cc}]/u.test(start.text))
    refuse(start, "it lacks a name in columns 45 to 76, or a type in column 77");
  const claimed = typesByLetter.get(letter);
  const skip = (reason: string): void =>
    void file.skipped.push({ path: `${library}/${name} (record ${start.number})`, reason });
  if (!claimed) return skip(`${letter} is not a type of source that Paceline knows in a work file`);

  const stray = rest.find(({ text }) => !/^(?:\*D\d\d|[*-]S\*\*)/.test(text));
  if (stray) refuse(stray, `it is neither a directory nor a source record of ${name}`);
  const directory = (tag: string): Numbered =>
    rest.find(({ text }) => text.startsWith(tag)) ?? { ...start, text: "" };
  const own = directory("*D01");
  if (own.text === "") refuse(start, `${name} has no *D01 record`);
  if (
    [columns(own.text, 14, 21), columns(own.text, 22, 53), columns(own.text, 12, 12)].join() !==
    identity.join()
  )
    refuse(own, `it does not describe ${name}, which record ${start.number} announces`);
  const twice = rest.find((record) => record !== own && record.text.startsWith("*D01"));
  if (twice) refuse(twice, `it starts another object in the middle of ${name}`);
  const system = directory("*D03");
  const sealed = columns(system.text, 5, 12) === OWN_SYSTEM;
  if (sealed) {
    const covered = records.filter((record) => record !== system).map(({ text }) => text);
    if (checksumOf(covered) !== columns(system.text, 13, 20))
      refuse(
        start,
        `the records of ${name} have been altered since Paceline wrote them, or are not in ${file.codePage}`,
      );
  }

  const sources = rest.filter(({ text }) => text[1] === "S");
  if (sources.length === 0) return skip("it has no source");
  const warn = (text: string): void => void file.warnings.push(`${name} (record ${start.number}) ${text}.`);
  if (sources.some(({ text }) => text.startsWith("-")))
    warn("has -S** records, each of which was taken as a line of its own");
  const lines =
    claimed === "V"
      ? ddmLines(name, directory("*D04"), sources, warn, refuse)
      : sources.map(({ text }) => text.slice(4));
  file.objects.push({
    library,
    name,
    type: sealed ? claimed : checkedType(claimed, lines, warn),
    text: `${lines.join("\n")}\n`,
    user: columns(own.text, 54, 61),
    savedAt: timeIn(directory("*D02").text, 17),
    record: start.number,
  });
}

function ddmLines(
  name: string,
  numbers: Numbered,
  sources: Numbered[],
  warn: (text: string) => void,
  refuse: Refuse,
): string[] {
  const head =
    listingHead(name, numbers.text) ??
    refuse(numbers, `the DDM ${name} lacks its DBID and FNR in a *D04 record`);
  const unknown = sources.find(({ text }) => !isKnownDdmLine(text.slice(4)));
  if (unknown)
    warn(
      `has lines that are no fields or comments, from record ${unknown.number} on. They were kept as they are`,
    );
  const lines = sources.map(
    (record) =>
      listingLine(record.text.slice(4)) ??
      refuse(record, `the columns of this field of ${name} are out of place`),
  );
  return [...head, ...lines];
}

/** Files differ on whether P and C are data areas, or a program and copycode. The source settles it. */
function checkedType(type: string, lines: string[], warn: (text: string) => void): string {
  if (!"LAGC".includes(type)) return type;
  const bare = lines.map((line) => line.replace(/^\d{4}/, ""));
  const code = bare.filter((line) => !/^\s*(?:$|\*[ *]|\*$|\/\*)/.test(line));
  const internal = bare.some((line) => /^\*\*D[FRVD]/.test(line));
  const has = (statement: RegExp): boolean => code.some((line) => statement.test(line));
  const defined = has(/^\s*DEFINE\s+DATA\b/i) && !has(/^\s*END\s*$/i);
  const isArea = internal ? code.length === 0 : defined;
  if (internal && isArea)
    warn("is a data area in Natural's internal form. It was kept as it is, and its fields are not read");
  // Copycode may hold nothing but a DEFINE DATA, so only the internal form shows that it is an area.
  const asCode: Record<string, string> = { A: "P", G: "C" };
  const other = isArea ? internal && type === "C" && "G" : code.length > 0 && asCode[type];
  if (other)
    warn(
      `is marked as a ${predefinedTypes.get(type).label.toLowerCase()}, but its source is that of a ${predefinedTypes.get(other).label.toLowerCase()}, and it was taken as such`,
    );
  return other || type;
}
