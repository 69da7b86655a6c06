import { type DdmField, readFullDdm } from "@/lib/text/languages/natural/ddm";
import { formatParts } from "../describe-field";
import { descriptorLabels } from "../field";
import { fileOf } from "../file-of";
import { faultAt, type Reading } from "../reading";

const organizations: Record<string, string> = { SQL: "table", DB2: "table", VSAM: "vsam", DLI: "ims" };
const LONGEST_REMARK = 4000;
const LIKE_A_FIELD = /^(?:\d{4})?\s*[A-Z]?\s*\d+\s+\S\S\s+\S/i;

function settle(read: DdmField, known: Set<string>, note: (message: string) => void): DdmField {
  const field = { ...read, format: read.format.toUpperCase(), descriptor: read.descriptor.toUpperCase() };
  if (field.length === 0 && /^[AUB]?$/.test(field.format)) field.length = null;
  if (field.shortName !== field.shortName.toUpperCase())
    note(
      `its short name ${field.shortName} is kept in capitals. Check it before you generate from this file`,
    );
  // A descriptor that is made from a periodic group's fields is marked as one, but has no members.
  if (field.kind === "periodic" && field.format) {
    field.kind = "multiple";
    field.options = [...(field.options ?? []), "PE"];
  }
  if (field.descriptor === "U" && field.parts) field.descriptor = "S";
  if (field.descriptor && !(field.descriptor in descriptorLabels)) {
    note(`its kind of descriptor, ${field.descriptor}, is kept as D`);
    field.descriptor = "D";
  }
  if (field.parts?.some((part) => !known.has(part.field))) {
    note("the DDM lacks some of its source fields, so they are kept as a remark");
    field.remark = `${field.remark}\nMade of ${formatParts(field.parts)}`.trim();
    field.parts = undefined;
  }
  if (field.remark.length > LONGEST_REMARK) {
    note(`its remark is cut to ${LONGEST_REMARK} characters`);
    field.remark = field.remark.slice(0, LONGEST_REMARK);
  }
  return field;
}

/** A DDM as one file, under the name in its title. */
export function readDdmFile(given: string): Reading {
  // A listing that is copied from a web page has no-break spaces in its columns.
  const text = given.replaceAll("\u00a0", " ");
  const ddm = readFullDdm(text);
  if (!ddm) throw faultAt(1, 'a DDM starts with a line like "DB: 012 FILE: 041 - NAME", and this has none');
  const lines = text.split("\n");
  const notes = ddm.unread.map((line) => {
    const written = lines[line - 1] ?? "";
    if (LIKE_A_FIELD.test(written))
      throw faultAt(line, "this field is out of its columns: the level belongs in 3, and the name in 8");
    return {
      line,
      message: `"${written.trim().slice(0, 80)}" has no place in the dictionary, and is not kept.`,
    };
  });
  const databaseType = ddm.databaseType.toUpperCase();
  const organization = organizations[databaseType];
  if (!organization && !/^(ADABAS)?$/.test(databaseType))
    notes.push({ line: ddm.line + 1, message: `The type ${databaseType} is kept as ADABAS.` });
  const known = new Set(ddm.fields.flatMap(({ name, shortName }) => [name, shortName]));
  const fields = ddm.fields.map((field) =>
    settle(field, known, (message) =>
      notes.push({ line: field.line, message: `${field.name}: ${message}.` }),
    ),
  );
  const { name, dbid, fnr, defaultSequence, comment: description } = ddm;
  const head = { name, dbid, fnr, description, defaultSequence: defaultSequence || undefined };
  return {
    entries: [
      fileOf({ ...head, ...(organization ? { type: "FIC", organization } : { type: "FIA" }) }, fields),
    ],
    notes,
  };
}
