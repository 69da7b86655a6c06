import { Refusal } from "@/lib/text/refusal";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { adabasGenerators } from "./adabas";
import { assembler } from "./assembler";
import { c } from "./c";
import { cobol } from "./cobol";
import { db2Database, db2StorageGroup, db2Tablespace } from "./db2-storage";
import { ddm } from "./ddm";
import { fortran } from "./fortran";
import type { Generator } from "./generator";
import { refuseLacking } from "./not-generated";
import { pli } from "./pli";
import { rule } from "./rule";
import { db2Table, sql } from "./sql";

export const generators: readonly Generator[] = [
  cobol,
  c,
  pli,
  assembler,
  fortran,
  ddm,
  rule,
  ...adabasGenerators,
  sql,
  db2Table,
  db2Database,
  db2Tablespace,
  db2StorageGroup,
];

/** By its kind, or by Predict's code or command word. */
export function findGenerator(given: string): Generator {
  const word = given.trim().toUpperCase();
  const found = generators.find(({ kind, words }) => kind.toUpperCase() === word || words.includes(word));
  if (found) return found;
  refuseLacking(word);
  const kinds = generators.map(({ kind }) => kind);
  const near = nearMiss(given.toLowerCase(), kinds);
  throw new Refusal(
    "invalid",
    "no-generator",
    `Nothing called "${given.slice(0, 40)}" can be generated. ${near ? `Did you mean ${near}?` : `The kinds are ${kinds.join(", ")}.`}`,
    "kind",
  );
}

export function generatorsFor(type: string): Generator[] {
  const wanted = type.toUpperCase().replace(/^FI.$/, "FIA");
  return generators.filter(({ from }) => from === wanted);
}
