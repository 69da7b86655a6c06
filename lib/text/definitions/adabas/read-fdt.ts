import { type FieldAtLine, fileOf } from "../file-of";
import { faultAt, type Reading } from "../reading";

/** One field definition, in the form that ADAFDU reads. */
export interface Definition {
  line: number;
  text: string;
  remark: string;
  /** A sub- or superfield, which only a mainframe has. */
  noDescriptor?: boolean;
}

type Note = (message: string) => void;

const OPTION =
  /^(?:DE|UQ|NU|FI|NC|NN|NB|NV|LA|LB|L4|XI|HF|HE|TR|TZ|CR|(?:MU|PE)(?:\(\d+\))?|DT=E\(\w+\)|SY=\w+)$/;
const naturalFormats: Record<string, string> = { A: "A", B: "B", F: "I", G: "F", P: "P", U: "N", W: "U" };
/** In bytes, for a number whose length is variable. */
const longest: Record<string, number> = { F: 8, G: 8, P: 15, U: 29 };

function named(line: number, name: string): FieldAtLine {
  if (!/^[A-Z][A-Z0-9]$/.test(name))
    throw faultAt(
      line,
      `"${name.slice(0, 40)}" is no short name, which is a letter and then a letter or digit`,
    );
  return { line, name, shortName: name };
}

function sized(line: number, given: number, letter: string, note: Note): Partial<FieldAtLine> {
  const format = naturalFormats[letter];
  if (!format) throw faultAt(line, `a format is needed after the length, one of A B F G P U W`);
  const bytes = given || longest[letter];
  if (!bytes) return { format, length: null };
  if (!given) note(`a number cannot have a variable length, so it is kept as ${bytes} bytes`);
  if (letter === "W" && bytes % 2) note(`its ${bytes} bytes are kept as ${(bytes + 1) / 2} characters`);
  return { format, length: letter === "P" ? 2 * bytes - 1 : letter === "W" ? Math.ceil(bytes / 2) : bytes };
}

function withOptions(field: FieldAtLine, given: readonly string[]): FieldAtLine {
  const unknown = given.find((option) => !OPTION.test(option));
  if (unknown !== undefined)
    throw faultAt(field.line, `"${unknown.slice(0, 40)}" is no option of an Adabas field`);
  const has = (option: string): boolean => given.includes(option);
  const repeat = given.find((option) => option.startsWith(field.format ? "MU" : "PE"));
  const descriptor = field.descriptor ?? (has("DE") ? (has("UQ") ? "U" : "D") : "");
  const options = given.filter(
    (option) => option !== repeat && !/^(DE|NU|FI)$/.test(option) && !(option === "UQ" && descriptor === "U"),
  );
  return {
    ...field,
    kind: field.format ? (repeat || has("PE") ? "multiple" : "elementary") : repeat ? "periodic" : "group",
    occurs: Number(repeat?.slice(3, -1)) || undefined,
    descriptor,
    suppression: has("NU") ? "N" : has("FI") ? "F" : "",
    options: options.length > 0 ? options : undefined,
  };
}

function plainField(line: number, text: string, note: Note): FieldAtLine {
  const [level = "", name = "", ...rest] = text.split(",");
  if (!/^0?[1-7]$/.test(level)) throw faultAt(line, "a field starts with its level, from 1 to 7");
  if (rest[0] === "" || naturalFormats[rest[0] ?? ""]) rest.splice(0, rest[0] ? 0 : 1, "0");
  const size = /^\d+$/.test(rest[0] ?? "") && sized(line, Number(rest.shift()), rest.shift() ?? "", note);
  return withOptions({ ...named(line, name), level: Number(level), ...size }, rest);
}

function derivedField(
  { line, noDescriptor }: Definition,
  text: string,
  earlier: FieldAtLine[],
  note: Note,
): FieldAtLine {
  const [left = "", right = ""] = text.split(/=(.*)/);
  const [name = "", ...rest] = left.split(",");
  const parent = (short = ""): FieldAtLine => {
    const found = earlier.find((each) => each.name === short && each.format);
    if (!found)
      throw faultAt(line, `${name} is made of "${short.slice(0, 40)}", which is no field before it`);
    return found;
  };
  const length = /^\d+$/.test(rest[0] ?? "") ? Number(rest.shift()) : 0;
  const letter = naturalFormats[rest[0] ?? ""] ? rest.shift() : undefined;
  const [, word, inner = ""] = /^(PHON|HYPER|COLLATING|COLDE)\((.*)\)$/.exec(right) ?? [];
  const operands = inner.split(",");
  const made = (descriptor: string, from: string[], more: Partial<FieldAtLine>): FieldAtLine => {
    const parts = from.map((short) => ({ field: parent(short).name }));
    return withOptions({ ...named(line, name), descriptor, parts, ...more }, rest);
  };
  if (word === "PHON") return made("P", operands, { format: "A", length: 20 });
  if (word === "HYPER")
    return made("H", operands.slice(1), {
      exit: Number(operands[0]),
      ...sized(line, length, letter ?? "", note),
    });
  if (word) {
    const exit = word === "COLDE" ? Number(operands.shift()) : undefined;
    const { format, length: ofParent } = parent(operands[0]);
    if (length > 0 || operands.length > 1)
      note(
        `its length and collation attributes are not kept: ${[length || [], operands.slice(1)].flat().join(",")}`,
      );
    return made("C", operands.slice(0, 1), { exit, format, length: ofParent });
  }
  const parts = right.split(/(?<=\)),/).map((part) => {
    const [, short, from, to] = /^(\w\w)\((\d+),(\d+)\)$/.exec(part) ?? [];
    if (!short || Number(from) < 1 || Number(to) < Number(from))
      throw faultAt(
        line,
        `"${part.slice(0, 40)}" is no part of a field. Write its first and last byte, as AA(1,4)`,
      );
    return { field: parent(short).name, from: Number(from), to: Number(to) };
  });
  const formats = parts.map(({ field }) => parent(field).format ?? "");
  const bytes = parts.reduce((sum, { from, to }) => sum + to - from + 1, 0);
  const own = parts.length === 1 && /[NP]/.test(formats[0] ?? "") && formats[0]?.replace("N", "U");
  const usual = own || (formats.some((format) => "AU".includes(format)) ? "A" : "B");
  return made(noDescriptor ? "N" : "S", [], { parts, ...sized(line, bytes, letter ?? usual, note) });
}

/** An Adabas file whose fields have their short names for names. */
export function readDefinitions(
  definitions: readonly Definition[],
  head: object,
  notes: Reading["notes"],
): Reading {
  const fields: FieldAtLine[] = [];
  for (const definition of definitions) {
    const { line, remark } = definition;
    const written = definition.text.replace(/\s+/g, "");
    const text = written.toUpperCase();
    const name = /^(?:\d+,)?(\w*)/.exec(written)?.[1] ?? "";
    const note: Note = (message) => void notes.push({ line, message: `${name}: ${message}.` });
    if (text.includes("=REFINT(")) {
      note("a referential constraint is not kept. Document it as a relation");
      continue;
    }
    if (name !== name.toUpperCase())
      note("its short name is kept in capitals. Check it before you generate from this file");
    const field = /^[A-Z][^=]*=/.test(text)
      ? derivedField(definition, text, fields, note)
      : plainField(line, text, note);
    if (fields.some((each) => each.name === field.name))
      throw faultAt(line, `${field.name} is defined twice`);
    fields.push({ ...field, remark });
  }
  return { entries: [fileOf({ type: "FIA", ...head }, fields)], notes };
}

/** The field definitions of Adabas for Linux and Windows. */
export function readFdt(text: string, name: string): Reading {
  const definitions: Definition[] = [];
  for (const [at, written] of text.split("\n").entries()) {
    const [code = "", remark = ""] = written.split(/;(.*)/).map((part) => part.trim());
    const last = definitions.at(-1);
    if (/^(FIELDS|END_OF_FIELDS|)$/i.test(code)) continue;
    if (last?.text.endsWith("),")) last.text += code;
    else definitions.push({ line: at + 1, text: code, remark });
  }
  return readDefinitions(definitions, { name }, []);
}
