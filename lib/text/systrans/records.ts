import { Refusal } from "@/lib/text/refusal";
import {
  type CodePage,
  decodeCharacters,
  detectCodePage,
  isEbcdic,
  parseCodePage,
} from "@/lib/text/formats/code-pages";

const HEADER = "*H**";
const EBCDIC_HEADER = Buffer.from([0x5c, 0xc8, 0x5c, 0x5c]);
/** A record descriptor word: the record's length with these four bytes, then two zeros. */
const DESCRIPTOR = 4;

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function ebcdicHeaderAt(bytes: Uint8Array): number | undefined {
  return [0, DESCRIPTOR].find((at) => EBCDIC_HEADER.equals(bytes.subarray(at, at + HEADER.length)));
}

/** The first few hundred bytes are enough to tell. */
export function startsLikeSystrans(bytes: Uint8Array): boolean {
  if (ebcdicHeaderAt(bytes) !== undefined) return true;
  const codePage = detectCodePage(bytes);
  return codePage !== "binary" && decodeCharacters(bytes, codePage).trimStart().startsWith(HEADER);
}

/** The first code page that a *D04 record names, if it is an EBCDIC one. Letters and digits are the same in all. */
function namedPage(bytes: Uint8Array): CodePage | undefined {
  const named = /\*D04.{17}(IBM[-\d]+)/.exec(decodeCharacters(bytes.subarray(0, 8192), "ibm-037"))?.[1];
  try {
    return named ? parseCodePage(named) : undefined;
  } catch {
    return undefined;
  }
}

/** The records without their padding, whether they end in line ends, have one length, or carry their lengths. */
export function readRecords(
  bytes: Uint8Array,
  shownAs: string,
  declared?: CodePage,
): { records: string[]; codePage: CodePage } {
  if (bytes.length === 0)
    throw new Refusal("invalid", "file-empty", `${shownAs} is empty. Unload or transfer it again.`);
  const headerAt = ebcdicHeaderAt(bytes);
  const given = declared && isEbcdic(declared) ? declared : undefined;
  const codePage =
    headerAt === undefined ? detectCodePage(bytes, declared) : (given ?? namedPage(bytes) ?? "ibm-037");
  if (codePage === "binary" || !startsLikeSystrans(bytes.subarray(0, 512)))
    throw new Refusal(
      "invalid",
      "wrong-format",
      `${shownAs} is neither a Paceline package nor a SYSTRANS work file, whose record 1 starts with ${HEADER}. Unload the objects in Transfer format.`,
    );
  const padded =
    headerAt === DESCRIPTOR
      ? variableRecords(bufferOf(bytes), shownAs, codePage)
      : split(decodeCharacters(bytes, codePage), isEbcdic(codePage));
  return { records: padded.map((record) => record.replaceAll("\0", " ").trimEnd()), codePage };
}

function split(given: string, ebcdic: boolean): string[] {
  const text = given.endsWith("\u001a") ? given.slice(0, -1) : given;
  const lineEnd = ebcdic ? /\r\n|[\r\n\u0085]/ : /\r\n|[\r\n]/;
  // The header is as long as any other record, so the first object tells which kind these are.
  const length = text.indexOf("*C**");
  if (length < 0 || lineEnd.test(text.slice(0, length))) return text.split(lineEnd);
  return Array.from({ length: Math.ceil(text.length / length) }, (_, at) =>
    text.slice(at * length, (at + 1) * length).replace(/[\r\n]/g, " "),
  );
}

function variableRecords(bytes: Buffer, shownAs: string, codePage: CodePage): string[] {
  const records: string[] = [];
  for (let at = 0, length; at < bytes.length; at += length) {
    length = at + DESCRIPTOR <= bytes.length ? bytes.readUInt16BE(at) : 0;
    if (length < DESCRIPTOR || at + length > bytes.length)
      throw new Refusal(
        "invalid",
        "file-cut-short",
        `${shownAs} is cut short or damaged in record ${records.length + 1}. Transfer it again.`,
      );
    records.push(decodeCharacters(bytes.subarray(at + DESCRIPTOR, at + length), codePage));
  }
  return records;
}
