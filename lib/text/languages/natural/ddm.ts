import type { Field } from "@/lib/text/definitions/field";

export interface DdmField extends Field {
  line: number;
}

export interface Ddm {
  name: string;
  dbid: number;
  fnr: number;
  defaultSequence: string;
  /** ADABAS, SQL and so on, where the DDM says. */
  databaseType: string;
  /** The line of its title. */
  line: number;
  fields: DdmField[];
}

const TITLE = /^DB: *(\d+) +FILE: *(\d+) +- +(\S+)(?: +DEFAULT SEQUENCE: *(\S*))?/i;
const FIELD = /^([ GMPC]) ([1-9]) (..) (\S+)/i;
const kinds: Record<string, DdmField["kind"]> = { G: "group", M: "multiple", P: "periodic", C: "coupled" };

/** Columns, counted from 0. */
const FORMAT = 41;
const SUPPRESSION = 49;
const DESCRIPTOR = 51;

/** A DDM in the form that Natural lists and NaturalONE keeps. Undefined where there is no title line. */
export function readDdm(text: string): Ddm | undefined {
  const lines = text.split("\n").map((line) => line.replace(/^\d{4}/, ""));
  const titleAt = lines.findIndex((line) => TITLE.test(line));
  const [, dbid, fnr, name, defaultSequence = ""] = TITLE.exec(lines[titleAt] ?? "") ?? [];
  if (name === undefined) return undefined;
  return {
    name: name.toUpperCase(),
    dbid: Number(dbid),
    fnr: Number(fnr),
    defaultSequence,
    databaseType: /^TYPE: *(\S+)/i.exec(lines[titleAt + 1] ?? "")?.[1] ?? "",
    line: titleAt + 1,
    fields: lines.flatMap((line, at) => readField(line, at + 1) ?? []),
  };
}

function readField(text: string, line: number): DdmField | undefined {
  const [, kind = "", level, shortName = "", name] = FIELD.exec(text) ?? [];
  if (name === undefined) return undefined;
  const [, length, decimals = "0"] = /(\d+)(?:[.,](\d+))?/.exec(text.slice(FORMAT + 1, SUPPRESSION)) ?? [];
  return {
    kind: kinds[kind.toUpperCase()] ?? "elementary",
    level: Number(level),
    shortName: shortName.trim(),
    name: name.toUpperCase(),
    format: text.charAt(FORMAT).trim(),
    length: length === undefined ? null : Number(length),
    decimals: Number(decimals),
    suppression: text.charAt(SUPPRESSION).trim(),
    descriptor: text.charAt(DESCRIPTOR).trim(),
    remark: text.slice(DESCRIPTOR + 1).trim(),
    line,
  };
}

const NO_CONTENT =
  /^(?:\s*$|TYPE:|T L DB |- - -- |\*+D?DM OUTPUT TERMINATED|\*\s+(?:[<>]Natural Source Header|:(?:CP|LineIncrement|Mode)\b))/i;
const SOURCE_FIELDS = /^-+ SOURCE FIELD\(S\) -+$/i;
const SOURCE_FIELD = /^([^\s(]+)\s*(?:\(\s*(\d+)\s*-\s*(\d+)\s*\))?$/;

export interface FullDdm extends Ddm {
  /** The comments before the first field. */
  comment: string;
  /** The numbers of the lines that have no known form. */
  unread: number[];
}

/** With what stands under each field, which the reference scan has no use for. */
export function readFullDdm(text: string): FullDdm | undefined {
  const ddm = readDdm(text);
  if (!ddm) return undefined;
  const byLine = new Map(ddm.fields.map((field) => [field.line, field]));
  const head = { remark: "" };
  const unread: number[] = [];
  let field: DdmField | undefined;
  for (const [at, numbered] of text.split("\n").entries()) {
    const line = numbered.replace(/^\d{4}/, "");
    field = byLine.get(at + 1) ?? field;
    if (at + 1 === ddm.line || byLine.has(at + 1) || NO_CONTENT.test(line)) continue;
    const comment = /^\s*\/?\*(.*)/.exec(line)?.[1]?.trim();
    if (comment === undefined) {
      if (!field || !takeAttribute(field, line.trim())) unread.push(at + 1);
    } else if (!field || !takeSource(field, comment)) {
      const owner = field ?? head;
      if (comment) owner.remark += owner.remark ? `\n${comment}` : comment;
    }
  }
  return { ...ddm, comment: head.remark, unread };
}

function takeAttribute(field: DdmField, text: string): boolean {
  const [, key = text, value = ""] = /^(\w+)=(.*)/.exec(text) ?? [];
  switch (key.toUpperCase()) {
    case "HD":
      field.headers = value.split("/");
      return true;
    case "EM":
      field.editMask = value;
      return true;
    case "OPTIONS":
      field.options = value.split(/[\s,]+/).filter(Boolean);
      return true;
    case "DY":
      field.length = null;
      return true;
    default:
      return false;
  }
}

function takeSource(field: DdmField, comment: string): boolean {
  if (SOURCE_FIELDS.test(comment)) return Boolean((field.parts = []));
  const [, name, from, to] = SOURCE_FIELD.exec(comment) ?? [];
  if (!name || !field.parts) return false;
  field.parts.push({ field: name.toUpperCase(), ...(from && { from: Number(from), to: Number(to) }) });
  return true;
}
