import type { ReferenceKind } from "../scan";
import type { TokenReader } from "../tokens/token-reader";
import { readAdabas } from "./adabas";
import { readCics } from "./cics";
import { readSql } from "./sql";

export interface Host {
  /** What ends an EXEC statement. */
  terminator: string;
  /** What EXEC SQL INCLUDE brings in. */
  member: ReferenceKind;
  /** What may follow END-EXEC, and goes when the statement is replaced. */
  closer?: string;
}

const products = new Set(["CICS", "SQL", "ADABAS", "DLI"]);

/** Reads the EXEC statement at `index`, and says where the host language goes on. */
export function readExec(reader: TokenReader, index: number, host: Host): number {
  const { tokens } = reader;
  const product = tokens.at(index + 1);
  if (!products.has(product)) return index + 1;
  const after = product === "ADABAS" ? readAdabas(reader, index, host) : undefined;
  if (after !== undefined) return after;
  const start = index + 2;
  let end = start;
  while (end < tokens.count && tokens.keyword(end) !== host.terminator && tokens.keyword(end) !== "EXEC")
    end++;
  const isTerminated = tokens.keyword(end) === host.terminator;

  if (product === "CICS") readCics(reader, start, end);
  // Adabas Native SQL has the shape of SQL.
  else if (product === "ADABAS") readSql(reader, start, end, "file");
  else if (product === "SQL" && tokens.at(start) === "INCLUDE") {
    reader.addNamed(host.member, "SQL INCLUDE", start + 1);
  } else if (product === "SQL") readSql(reader, start, end, "table");

  if (isTerminated) return end + 1;
  // In PL/I it may end with END-EXEC, which is three tokens there.
  if (product === "ADABAS") return start + 2;
  reader.builder.report(
    "truncated",
    tokens.line(index),
    `EXEC ${product} is not closed by “${host.terminator}”.`,
  );
  return end;
}
