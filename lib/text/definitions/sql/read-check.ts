import type { EntryOf } from "../entry";
import type { Clause } from "./statements";

type Rule = Pick<EntryOf<"VE">, "check" | "numeric" | "values">;

const checks: Record<string, Rule["check"]> = {
  IN: "equal",
  "NOT IN": "not-equal",
  BETWEEN: "range",
  "NOT BETWEEN": "not-range",
  "=": "equal",
  "<>": "not-equal",
  "!=": "not-equal",
  "<": "less",
  "<=": "less-or-equal",
  ">": "greater",
  ">=": "greater-or-equal",
};

/** A condition that a verification rule can hold: one column, compared with constants. */
export function readCheck(given: Clause): (Rule & { column: string }) | undefined {
  let clause = given;
  for (let depth = 0; depth < 5 && clause.sees("("); depth++) {
    const [inner] = clause.list("a condition");
    if (clause.next || !inner) return undefined;
    clause = inner;
  }
  if (clause.next?.kind !== "word" && clause.next?.kind !== "quoted") return undefined;
  const column = clause.name();
  const operator = clause.accept(...Object.keys(checks));
  const check = checks[operator ?? ""];
  if (!operator || !check) return undefined;
  const items = operator.endsWith("IN") && clause.sees("(") ? clause.list("values") : [clause];
  const literals = items.map((item) => item.literal());
  if (check.endsWith("range")) literals.push(clause.accept("AND") ? clause.literal() : undefined);
  if (clause.next || items.some((item) => item.next) || literals.includes(undefined)) return undefined;
  return {
    column,
    check,
    numeric: literals.every((each) => each?.numeric),
    values: literals.map((each) => each?.text ?? ""),
  };
}
