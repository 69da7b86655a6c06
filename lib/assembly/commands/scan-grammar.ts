import { HIGHEST_VERSION } from "@/lib/text/formats/object-list";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { type Place, refusalAt, type Statement } from "./deck-statements";
import { checkedClause, typesOf } from "./selection-words";

export interface ScanCommand {
  verb: "scan";
  scan: InputOf<"search.scan">;
  notes: string[];
}

/** In the order of the positional form. SELECT, a select clause, is Paceline's. */
const keywords = [
  "FUNC",
  "APPL",
  "OBJ",
  "TYPE",
  "STATUS",
  "FMVER",
  "TOVER",
  "SVAL",
  "ABSOL",
  "SELECT",
] as const;
type Parameters = Partial<Record<(typeof keywords)[number], string>>;

/** It reads the line as written, since an empty position counts and the text keeps its case and blanks. */
function readParameters(written: string, place: Place): Parameters {
  const fields = written
    .replace(/^.*?SCANO[A-Z]*\s*,?/is, "")
    .split(",")
    .map((field) => field.trim());
  const parameters: Parameters = {};
  const byKeyword = /^\w+\s*=/.test(fields[0] ?? "");
  for (const [at, field] of fields.entries()) {
    if (field === "") continue;
    const [, word = "", value = ""] = byKeyword
      ? (/^(\w+)\s*=\s*(.*)$/s.exec(field) ?? [])
      : [field, keywords[at], field];
    const keyword = keywords.find((each) => each === word.toUpperCase());
    if (!keyword) {
      const advice = `Its parameters are ${keywords.join(", ")}, and the text cannot hold a comma.`;
      throw refusalAt(place, `SCANOBJ cannot place ${JSON.stringify(field.slice(0, 60))}. ${advice}`);
    }
    if (keyword in parameters) throw refusalAt(place, `${keyword} is given twice. Keep one.`);
    if (value !== "") parameters[keyword] = value;
  }
  return parameters;
}

export function readScan({ written }: Statement, place: Place): ScanCommand {
  const {
    FUNC = "S",
    APPL,
    OBJ,
    TYPE = "",
    STATUS = "CONTROL",
    FMVER,
    TOVER,
    SVAL,
    ABSOL = "N",
    SELECT,
  } = readParameters(written, place);
  if (FUNC.toUpperCase() !== "S") throw refusalAt(place, `in a deck, SCANOBJ's function is S, not ${FUNC}.`);
  if (!APPL || !SVAL)
    throw refusalAt(
      place,
      `SCANOBJ needs ${APPL ? "the text to look for (SVAL, the eighth" : "an application (APPL, the second"} parameter).`,
    );
  if (!/^[YN]$/i.test(ABSOL))
    throw refusalAt(place, `ABSOL is Y or N, not ${ABSOL}. The text cannot hold a comma.`);
  const bad = [FMVER, TOVER].find((version) => version !== undefined && !/^\d{1,4}$/.test(version));
  if (bad) throw refusalAt(place, `${bad} is not a version. Give a number from 0 to ${HIGHEST_VERSION}.`);

  const inControl = STATUS.toUpperCase() === "CONTROL";
  const from = Number(FMVER ?? (Number(TOVER) === 0 ? 0 : 1));
  const to = Number(TOVER ?? (from === 0 ? 0 : HIGHEST_VERSION));
  const versions = inControl && from + to > 0 ? { fromVersion: from || 1, toVersion: to || from } : {};
  const idle = !inControl && (FMVER ?? TOVER) !== undefined;
  return {
    verb: "scan",
    scan: {
      application: APPL,
      text: SVAL,
      absolute: /y/i.test(ABSOL),
      name: OBJ,
      select: SELECT && checkedClause(SELECT, place),
      types: typesOf(TYPE, place),
      status: STATUS,
      ...versions,
    },
    notes: idle
      ? ["A status holds one version of each object, so the range of versions has no effect, as in PAC."]
      : [],
  };
}
