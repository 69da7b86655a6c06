import { checkFields } from "./check-fields";
import { type Entry, MOST_FIELDS, parseEntry } from "./entry";
import type { Field } from "./field";
import { faultAt } from "./reading";

export type FieldAtLine = Partial<Field> & { name: string; line: number };

/** A sound file from what a reader found, or else a refusal with the line of the first fault. */
export function fileOf(head: object, found: readonly FieldAtLine[]): Entry {
  if (found.length === 0) throw faultAt(1, "it defines no field");
  const beyond = found[MOST_FIELDS];
  if (beyond) throw faultAt(beyond.line, `a file has at most ${MOST_FIELDS} fields`);
  const parsed = parseEntry({ ...head, fields: found.map(({ line, ...field }) => field) });
  if (!parsed.success) {
    const { path = [], message } = parsed.error.issues[0] ?? {};
    const field = path[0] === "fields" ? found[Number(path[1])] : undefined;
    const what = field ? `${field.name.slice(0, 40)}, ${String(path[2])}` : String(path[0]);
    throw faultAt(field?.line ?? 1, `${what}: ${message}`);
  }
  const [fault] = "fields" in parsed.data ? checkFields(parsed.data.fields) : [];
  if (fault) throw faultAt(found[fault.at]?.line ?? 1, fault.message);
  return parsed.data;
}
