import { Refusal } from "@/lib/text/refusal";

/** NAME=value, as typed. A refusal never shows what it was given, which may be a password. */
export function parseAssignments(given: readonly string[], example: string): [name: string, value: string][] {
  const pairs = given
    .filter((text) => text.trim())
    .map((text): [string, string] => {
      const equals = text.indexOf("=");
      if (equals < 1)
        throw new Refusal(
          "invalid",
          "bad-assignment",
          `A name, an equals sign and a value are needed, as in ${example}.`,
        );
      return [text.slice(0, equals).trim().toUpperCase(), text.slice(equals + 1)];
    });
  const twice = pairs.find(([name], at) => pairs.findIndex(([other]) => other === name) < at);
  if (twice) throw new Refusal("invalid", "given-twice", `${twice[0]} is given twice. Give it once.`);
  return pairs;
}
