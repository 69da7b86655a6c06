import { characterTable, type SingleBytePage } from "@/lib/text/formats/code-page-tables";
import { type CodePage, isEbcdic } from "@/lib/text/formats/code-pages";
import { Refusal } from "@/lib/text/refusal";

export interface RecordFormat {
  codePage: CodePage;
  /** The most characters that a record holds. */
  length: number;
  fixed: boolean;
}

// Paceline converts code pages itself, since z/OSMF would cut a long line and replace a missing character unasked.
// Records travel each after its length in four bytes. As text, a control character in one (a literal may hold any
// byte) stands as its Unicode picture, so that it can neither end a line nor make the text look binary.

const PICTURES = 0x2400;
const NEXT_LINE_PICTURE = "\u2424";
const BLANK = 0x40;

function withPictures(record: string): string {
  return record.replace(/(?!\t)\p{Cc}/gu, (control) => {
    const code = control.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(PICTURES + code) : code === 0x85 ? NEXT_LINE_PICTURE : control;
  });
}

const encoders = new Map<CodePage, Map<string, number>>();

function tableOf(codePage: CodePage): Uint16Array {
  if (isEbcdic(codePage)) return characterTable(codePage as SingleBytePage);
  throw new Refusal(
    "invalid",
    "code-page-not-ebcdic",
    `A data set has an EBCDIC code page, and ${codePage} is none.`,
    "encoding",
  );
}

function encoderOf(codePage: CodePage): Map<string, number> {
  let bytes = encoders.get(codePage);
  if (!bytes) {
    const characters = Array.from(tableOf(codePage), (code) => String.fromCharCode(code));
    bytes = new Map(
      characters.flatMap((character, byte) => [
        [character, byte] as const,
        [withPictures(character), byte] as const,
      ]),
    );
    encoders.set(codePage, bytes);
  }
  return bytes;
}

/** `what` names the text in a refusal. Nothing is ever cut or replaced. */
export function toRecords(text: string, { codePage, length, fixed }: RecordFormat, what: string): Buffer {
  const bytes = encoderOf(codePage);
  const lines = text === "" ? [] : text.replace(/\n$/, "").split("\n");
  const records = lines.map((padded, at) => {
    const line = [...withoutPadding(padded)];
    const refuse = (cause: string): Refusal =>
      new Refusal("invalid", "line-does-not-fit", `${what}, line ${at + 1}: ${cause}.`);
    if (line.length > length)
      throw refuse(`it has ${line.length} characters, and a record holds ${length}. Shorten or split it`);
    // A variable record cannot be empty.
    const record = Buffer.alloc(4 + (fixed ? length : Math.max(1, line.length)), BLANK);
    record.writeUInt32BE(record.length - 4);
    for (const [column, character] of line.entries()) {
      const byte = bytes.get(character);
      if (byte === undefined) {
        const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
        throw refuse(
          `the code page ${codePage} lacks ${character.replace(/\p{C}/u, "the character")} (U+${code}) in column ${column + 1}. Replace it`,
        );
      }
      record[4 + column] = byte;
    }
    return record;
  });
  return Buffer.concat(records);
}

export function withoutPadding(line: string): string {
  let end = line.length;
  while (line[end - 1] === " ") end--;
  return line.slice(0, end);
}

/** A line for each record, without trailing blanks. */
export function fromRecords(records: Buffer, codePage: CodePage): string {
  const table = tableOf(codePage);
  let text = "";
  for (let at = 0; at < records.length;) {
    const end = at + 4 > records.length ? Infinity : at + 4 + records.readUInt32BE(at);
    if (end > records.length)
      throw new Refusal(
        "unavailable",
        "host-fault",
        "The host's answer ends in the middle of a record. Try again.",
      );
    const characters = Array.from(records.subarray(at + 4, end), (byte) =>
      String.fromCharCode(table[byte] ?? 0),
    );
    text += `${withPictures(withoutPadding(characters.join("")))}\n`;
    at = end;
  }
  return text;
}
