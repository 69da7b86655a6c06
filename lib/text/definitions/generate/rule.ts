import { Refusal } from "@/lib/text/refusal";
import type { EntryOf } from "../entry";
import { generator } from "./generator";

type Rule = EntryOf<"VE">;

const operators: Record<string, string> = {
  less: "LT",
  "less-or-equal": "LE",
  greater: "GT",
  "greater-or-equal": "GE",
};
const PIECE = /.{1,28}/gu;

/** Long text goes on over lines, joined by Natural's hyphen. */
function quoted(text: string): string {
  return (text.match(PIECE) ?? [" "]).map((piece) => `'${piece.replaceAll("'", "''")}'`).join(" -\n    ");
}

function conditionOf({ name, check, numeric, values }: Rule, field: string): string {
  const refuse = (cause: string): Refusal =>
    new Refusal("invalid", "bad-rule", `The rule ${name} ${cause}. Change its values.`);
  const odd = values.find((value) => numeric && !/^[+-]?\d+(\.\d+)?$/.test(value.trim()));
  if (odd !== undefined) throw refuse(`is for numbers, and "${odd}" is none`);
  const literals = values.map((value) => (numeric ? value.trim() : quoted(value)));
  if (literals.length === 0) throw refuse("has no value to check against");
  if (operators[check]) {
    if (literals.length > 1) throw refuse("compares with one value, and has several");
    return `${field} ${operators[check]} ${literals[0]}`;
  }
  if (!check.endsWith("range")) return literals.map((literal) => `${field} EQ ${literal}`).join("\n  OR ");
  if (literals.length % 2) throw refuse("needs a first and a last value for each range");
  return literals
    .flatMap((first, at) => (at % 2 ? [] : `${field} EQ ${first} THRU ${literals[at + 1]}`))
    .join("\n  OR ");
}

export const rule = generator({
  kind: "rule",
  label: "Verification rule",
  words: ["RU"],
  from: "VE",
  memberType: "C",
  options: {
    form: {
      label: "Copycode, or a map's processing rule",
      usual: "copycode",
      choices: ["copycode", "processing-rule"],
    },
  },
  generate(source: Rule, { form }) {
    const field = form === "copycode" ? "&1&" : "&";
    const heading = `* Verification rule ${source.name}`;
    if (source.check === "code") {
      if (source.code.trim() === "")
        throw new Refusal("invalid", "bad-rule", `The rule ${source.name} has no code. Give it some.`);
      // An & by itself stands for the field, unless it is in a literal.
      const code = source.code.replace(/'[^'\n]*'|"[^"\n]*"|(?<![\w#&-])&(?![\w&])/g, (found) =>
        found === "&" ? field : found,
      );
      return { lines: [heading, ...code.trimEnd().split(/\r?\n/)], notes: [] };
    }
    const text = [
      heading,
      `IF ${source.check.startsWith("not-") ? "" : "NOT "}(${conditionOf(source, field)})`,
      `  REINPUT ${quoted(source.message || "This value is not allowed.")} MARK *${field}`,
      "END-IF",
    ];
    return { lines: text.join("\n").split("\n"), notes: [] };
  },
});
