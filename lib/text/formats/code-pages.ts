import { Refusal } from "@/lib/text/refusal";
import { type CodePage, isEbcdic } from "./code-page-names";
import { characterTable, type SingleBytePage } from "./code-page-tables";
import { detectCodePage } from "./detect-code-page";

// This module needs Node. Code for the browser takes the names from ./code-page-names.
export { type CodePage, codePages, isEbcdic, parseCodePage } from "./code-page-names";
export { detectCodePage };

export const RECORD_LENGTH = 80;
const LONGEST_USUAL_LINE = 255;
export const END_OF_FILE = 0x1a;

/** Text with "\n" line ends, without a byte order mark or a final 0x1A. */
export function decodeText(bytes: Uint8Array, codePage: CodePage): string {
  let text = decodeCharacters(bytes, codePage);
  if (text.charCodeAt(text.length - 1) === END_OF_FILE) text = text.slice(0, -1);
  if (isEbcdic(codePage)) {
    text = text.replaceAll("\u0085", "\n");
    if (isFixedRecords(text)) return splitRecords(text);
  }
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** A deck or a list, in whatever code page it came. */
export function readText(bytes: Uint8Array, declared?: CodePage): string {
  const codePage = detectCodePage(bytes, declared);
  if (codePage === "binary") {
    throw new Refusal(
      "invalid",
      "not-text",
      "The file is not text. Give a plain text file, such as UTF-8 or EBCDIC.",
    );
  }
  return decodeText(bytes, codePage);
}

/** Every character as it stands, with no regard to lines or records. */
export function decodeCharacters(bytes: Uint8Array, codePage: CodePage): string {
  switch (codePage) {
    case "utf-8":
      return new TextDecoder().decode(bytes);
    case "utf-16le":
    case "utf-16be":
      return new TextDecoder(codePage).decode(bytes.length % 2 ? withoutEndOfFile(bytes) : bytes);
    case "latin-1":
      return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
    default:
      return translate(withoutEndOfFile(bytes), codePage);
  }
}

/** A transfer program appends its 0x1A as one byte, whatever the code page. */
function withoutEndOfFile(bytes: Uint8Array): Uint8Array {
  return bytes.at(-1) === END_OF_FILE ? bytes.subarray(0, -1) : bytes;
}

function translate(bytes: Uint8Array, codePage: SingleBytePage): string {
  const table = characterTable(codePage);
  const wide = Buffer.allocUnsafe(bytes.length * 2);
  for (let at = 0; at < bytes.length; at++) {
    const code = table[bytes[at] ?? 0] ?? 0;
    wide[at * 2] = code & 0xff;
    wide[at * 2 + 1] = code >> 8;
  }
  return wide.toString("utf16le");
}

/** Records may hold a line end's byte in a literal, but far too few of them to make lines. */
export function isFixedRecords(text: string): boolean {
  const lines = text.split("\n").length;
  if (lines === 1) return text.length >= RECORD_LENGTH;
  return text.length % RECORD_LENGTH === 0 && text.length / lines > LONGEST_USUAL_LINE;
}

/** Padding is dropped, so that a member reads the same as records and as lines. */
function splitRecords(text: string): string {
  const flat = text.replace(/[\r\n]/g, " ");
  let lines = "";
  for (let start = 0; start < flat.length; start += RECORD_LENGTH) {
    lines += `${flat.slice(start, start + RECORD_LENGTH).trimEnd()}\n`;
  }
  return lines;
}
