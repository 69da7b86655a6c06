import type { InputOf } from "@/lib/assembly/operations/registry";
import { type AuthorizeOptions, authorizeClauses, yesOrNo } from "./event-grammar";
import type { Clause, TokenCursor } from "./token-cursor";

type Selection = Pick<InputOf<"path.scan">, "application" | "from" | "to" | "fromType" | "toType" | "having">;

export interface ScanPathCommand {
  verb: "scan-paths";
  selection: Selection;
  defaults: AuthorizeOptions;
  apply: boolean;
}

export const statusTypes = {
  A: "archive",
  C: "control",
  D: "development",
  E: "external",
  I: "incorporation",
  M: "maintenance",
  N: "neighbour",
  P: "production",
  R: "retire",
  T: "test",
} as const;

const clauses: Record<string, Clause<Selection & AuthorizeOptions & { confirm?: boolean }>> = {
  APPLICATION: (cursor) => ({ application: cursor.word("a name or a range") }),
  FROM: (cursor) => ({ from: cursor.word("a name or a range") }),
  TO: (cursor) => ({ to: cursor.word("a name or a range") }),
  FROMTYPE: (cursor) => ({ fromType: cursor.choose("a type of status", statusTypes) }),
  TOTYPE: (cursor) => ({ toType: cursor.choose("a type of status", statusTypes) }),
  "HAVING-JOB": (cursor) => ({ having: { job: cursor.name("the name of a job", "job") } }),
  CONFIRM: (cursor) => ({ confirm: yesOrNo(cursor) }),
  ...authorizeClauses,
};

/** PAC has only a screen for this. Its fields are keywords here, and the new defaults are AUTHORIZE's options. */
export function readScanPath(cursor: TokenCursor): ScanPathCommand {
  const {
    application,
    from,
    to,
    fromType,
    toType,
    having,
    confirm = true,
    ...defaults
  } = cursor.clauses(clauses);
  return {
    verb: "scan-paths",
    selection: { application, from, to, fromType, toType, having },
    defaults,
    apply: !confirm,
  };
}
