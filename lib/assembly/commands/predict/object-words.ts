import type { EntryType } from "@/lib/text/definitions/entry";
import { generators } from "@/lib/text/definitions/generate/generators";
import { lacking } from "@/lib/text/definitions/generate/not-generated";
import { refusalAt } from "../deck-statements";
import type { TokenCursor } from "../token-cursor";

// What may follow a verb of Predict. A row has a two-letter code or words, and a meaning or the reason that it has none.

export type Row<Meaning> = { spellings: string[] } & ({ means: Meaning } | { refusal: string });
export type Words<Meaning = unknown> = readonly Row<Meaning>[];

export const means = <Meaning>(spellings: string, meaning: Meaning): Row<Meaning> => ({
  spellings: spellings.split(" "),
  means: meaning,
});
/** Commas part the rows. */
export const refused = (rows: string, why: string): Row<never>[] =>
  rows.split(", ").map((row) => ({
    spellings: row.split(" "),
    refusal: `${row.split(" ").at(-1)} does not apply: ${why}.`,
  }));

const isCode = (spelling: string): boolean => spelling.length <= 2;

export function fits(word: string, words: Words): boolean {
  return words.some(({ spellings }) =>
    spellings.some((each) => each === word || (word !== "" && !isCode(each) && each.startsWith(word))),
  );
}

export function offeredBy(words: Words): string[] {
  return words.flatMap((row) => ("means" in row ? (row.spellings.at(-1) ?? []) : []));
}

export function chooseWord<Meaning>(cursor: TokenCursor, what: string, words: Words<Meaning>): Meaning {
  const { place } = cursor;
  const offered = offeredBy(words);
  const all = words.flatMap(({ spellings }) => spellings);
  const keyword = all.includes(cursor.firstWord())
    ? cursor.acceptOne([cursor.firstWord()])
    : cursor.acceptOne(cursor.remaining > 0 ? all.filter((each) => !isCode(each)) : offered);
  const row = words.find(({ spellings }) => keyword && spellings.includes(keyword));
  if (!row) throw cursor.expected(`${what} (${offered.join(", ")})`, offered);
  if ("refusal" in row) throw refusalAt(place, row.refusal);
  return row.means;
}

const otherTypes = refused(
  "ET EXTRACT, IE INTERFACE, LS LIBRARYSTRUCTURE, MD METHOD, NW NETWORK, NO NODE, PG PACKAGELIST, PY PROPERTY, RT REPORTLISTING, SV SERVER, TR TRIGGER, VM VIRTUALMACHINE",
  "the dictionary has no such type of entry",
).concat(refused("KY KEYWORD, US USER", "keywords and owners are names on an entry, given with MODIFY"));

const file = means<EntryType>("FI FILE", "FIA");
const storage = [
  means<EntryType>("DA DATABASE", "DA"),
  means<EntryType>("DC DATASPACE", "DS"),
  means<EntryType>("SC ST STORAGESPACE", "ST"),
];
const documented: Words<EntryType> = [
  file,
  ...storage,
  means("SY SYSTEM", "SY"),
  means("PR PROGRAM", "PR"),
  means("RL FILE-RELATION RELATION", "RE"),
  means("VE VERIFICATION", "VE"),
  ...otherTypes,
];
const FIELD = "EL ELEMENT FIELD";

export const maintainedTypes: Words<EntryType> = [
  ...documented,
  ...refused(FIELD, "a field is changed in its file, on the file's page"),
];
export const retrievedTypes: Words<EntryType | "field"> = [...documented, means(FIELD, "field")];
export const administeredTypes: Words<EntryType> = [file, ...storage];
export const programType: Words<EntryType> = [means("PR PROGRAM", "PR")];

export const activeTypes: Words<"programs" | "files" | "fields" | "systems"> = [
  means("FI FILE", "files"),
  means(FIELD, "fields"),
  means("ME MEMBER", "programs"),
  means("PR PROGRAM", "programs"),
  means("SY SYSTEM", "systems"),
  ...refused(
    "VE VERIFICATION",
    "the use of rules in maps is not recorded. DISPLAY VERIFICATION names their files",
  ),
  ...refused("XR XREF", 'references are shown by "paceline xref" and on an object\'s page'),
];

const adabasSql = refused(
  "EQ ESQ",
  "Paceline has no catalog of the Adabas SQL Server. Use SQL-CREATE or TABLE",
);

/** The meaning is a generator's kind. The overview of commands codes a rule RL, and the chapter on generation RU. */
export const generatedTypes: Words<string> = [
  ...generators.map(({ kind, words }) =>
    means([...words, ...(kind === "rule" ? ["RL"] : []), kind.toUpperCase()].join(" "), kind),
  ),
  ...lacking.map(([spellings, refusal]) => ({ spellings, refusal })),
  ...adabasSql,
];

export const defaultedTypes: Words<string> = [
  ...generatedTypes,
  ...refused("EXIT", 'exits are switched with "paceline exit"'),
  ...refused("GENERAL, COORDINATOR, PROFILE, SQ, XR XREF", "only generators have defaults here"),
  ...retrievedTypes.flatMap(({ spellings }) =>
    refused(spellings.join(" "), "descriptions have no skeletons. Copy an entry that has one"),
  ),
];

/** The meaning is a reader's kind. */
export const definitionTypes: Words<string> = [
  means("DD DDM", "ddm"),
  means("CO COBOL", "cobol"),
  means("AF FDT", "fdt"),
  means("AC WAN CMP ADACMP", "adacmp"),
  ...["T2 TABLE", "D2 DB2-DATABASE", "SG STORAGEGROUP", "TS TABLESPACE"].map((each) => means(each, "sql")),
  ...refused(
    "BF ESD-TABLE, JF INGRES-TABLE, XF INFORMIX-TABLE, OF ORACLE-TABLE, YF SYBASE-TABLE, EQ ESQ",
    "Paceline reads no catalog. Give its CREATE statements, with the type TABLE",
  ),
  ...refused("AD ADABAS-DATABASE", "Paceline does not call Adabas. Give each file's FDT"),
  ...refused("AT VISTATAB, ND NDB", "Paceline does not have its format"),
  ...refused("NS SECURITY, SU SUPER", 'users are added with "paceline user add"'),
];

export const hostLanguages: Words<string> = [
  means("CO COBOL", "cobol"),
  means("PL PL1 PLI PL/I", "pli"),
  means("BA ASSEMBLER BAL", "assembler"),
];
