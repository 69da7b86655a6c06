import { Refusal } from "@/lib/text/refusal";
import type { FileEntry } from "../entry";
import { type Field, FILLER } from "../field";
import { depthsOf } from "../field-tree";

const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
const DEEPEST = 7;
/** Adabas keeps E0 to E9 for its edit masks. */
const shortNames = LETTERS.flatMap((first) =>
  [...LETTERS, ...(first === "E" ? "" : "0123456789")].map((second) => first + second),
);

/** The fields as Adabas and Natural need them: consecutive levels, a short name each, and no redefinitions. */
export function withShortNames(file: FileEntry, notes: string[]): Field[] {
  const depths = depthsOf(file.fields);
  const taken = new Set(file.fields.map(({ shortName }) => shortName));
  const free = shortNames.filter((name) => !taken.has(name)).values();
  let [hiddenBelow, given] = [Infinity, 0];
  const fields = file.fields.flatMap((field, at) => {
    const level = (depths[at] ?? 0) + 1;
    if (level > hiddenBelow) return [];
    hiddenBelow = field.redefines ? level : Infinity;
    if (field.redefines) {
      notes.push(`${field.name} is left out: it redefines ${field.redefines}, which only a program can do.`);
      return [];
    }
    const shortName = field.shortName || (given++, free.next().value);
    if (!shortName)
      throw new Refusal(
        "invalid",
        "too-many-fields",
        `${file.name} has more fields than there are short names. Split it.`,
      );
    if (level > DEEPEST)
      throw new Refusal(
        "invalid",
        "nested-too-deep",
        `${field.name} of ${file.name} is more than ${DEEPEST} levels deep. Take a group away.`,
      );
    return {
      ...field,
      level,
      shortName,
      name: field.name === FILLER ? `${FILLER}-${shortName}` : field.name,
    };
  });
  if (given > 0)
    notes.push(
      `Fields without a short name (${given}) got the next free one. Document them, or they shift when a field is added.`,
    );
  return fields;
}
