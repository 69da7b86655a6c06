import { counted } from "@/lib/text/formats/counted";

export interface StatementResult {
  line: number;
  statement: string;
  /** The lines that it brought in. */
  inserted: number;
}

export interface Fault {
  /** Null where it is about the whole program. */
  line: number | null;
  severity: "error" | "warning";
  message: string;
}

export interface Run {
  member: string | null;
  library: string;
  statements: StatementResult[];
  faults: Fault[];
}

function describeFault({ line, severity, message }: Fault): string {
  return `${line ? `Line ${line}, ${severity}` : severity === "error" ? "Error" : "Warning"}: ${message}`;
}

/** The texts of Predict's print files 1, 2 and 3. */
export function reportsOf({ member, library, statements, faults }: Run): [string, string, string] {
  const errors = faults.filter(({ severity }) => severity === "error").length;
  const inserted = statements.reduce((sum, each) => sum + each.inserted, 0);
  const who = `${member ?? "The program"} in ${library}`;
  const listed = statements.map(
    (each) =>
      `Line ${each.line}: ${each.statement}${each.inserted ? ` (${counted(each.inserted, "line")})` : ""}`,
  );
  return [
    errors > 0
      ? `${who} was not preprocessed: ${counted(errors, "error")}.`
      : `${who} was preprocessed: ${counted(statements.length, "statement")}, ${counted(inserted, "line")} inserted.`,
    listed.join("\n") || "No preprocessor statements.",
    faults.map(describeFault).join("\n") || "No errors.",
  ];
}
