import { readMessages } from "@/lib/text/formats/message-file";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { type DdmField, readDdm } from "@/lib/text/languages/natural/ddm";
import { findChanges } from "./find-changes";
import { type Mark, markOf } from "./marks";

/** A field of a DDM, or a message. */
export interface Entry {
  key: string;
  shown: string;
  attributes: Record<string, string | number>;
}

export interface ComparedEntry {
  mark: Mark;
  key: string;
  before: string | null;
  after: string | null;
  /** The attributes that differ. */
  changed: string[];
}

const FILE_ENTRY = "(file)";

function describeField({
  kind,
  level,
  shortName,
  format,
  length,
  decimals,
  suppression,
  descriptor,
  remark,
}: DdmField): string {
  return [
    `level ${level}`,
    shortName,
    `${format}${length ?? ""}${decimals ? `.${decimals}` : ""}`,
    kind !== "elementary" && kind,
    suppression && `suppression ${suppression}`,
    descriptor && `descriptor ${descriptor}`,
    remark,
  ]
    .filter(Boolean)
    .join(", ");
}

/** The file that a DDM describes, then its fields. */
export function ddmEntries(text: string): Entry[] {
  const ddm = readDdm(text);
  if (!ddm) return [];
  const { name, dbid, fnr, databaseType, defaultSequence } = ddm;
  const file = {
    key: FILE_ENTRY,
    shown: [name, `DB ${dbid}`, `file ${fnr}`, databaseType, defaultSequence && `sequence ${defaultSequence}`]
      .filter(Boolean)
      .join(", "),
    attributes: { name, database: dbid, file: fnr, type: databaseType, sequence: defaultSequence },
  };
  const fields = ddm.fields.map((field) => {
    const {
      name: key,
      kind,
      level,
      shortName,
      format,
      length,
      decimals,
      suppression,
      descriptor,
      remark,
    } = field;
    return {
      key,
      shown: describeField(field),
      attributes: {
        "short name": shortName,
        length: length ?? "",
        kind,
        level,
        format,
        decimals,
        suppression,
        descriptor,
        remark,
      },
    };
  });
  return [file, ...fields];
}

/** `numbers` is one number or a range, such as 04* or 0100>. */
export function messageEntries(text: string, numbers = "*", withLongText = true): Entry[] {
  const range = parseRange(numbers);
  if (range.kind !== "prefix") range.value = range.value.padStart(4, "0");
  return readMessages(text)
    .filter(({ number }) => inRange(range, number))
    .sort((a, b) => Number(a.number) - Number(b.number))
    .map(({ number, text: short, longText }) => {
      const long = withLongText ? longText : [];
      return {
        key: number,
        shown: [short, ...long].join("\n"),
        attributes: { text: short, "long text": long.join("\n") },
      };
    });
}

/** Pairs entries by their keys, in the order of the two sides. One that has moved has changed its position. */
export function compareEntries(before: readonly Entry[], after: readonly Entry[]): ComparedEntry[] {
  const [old, fresh] = [byKey(before), byKey(after)];
  const [oldKeys, freshKeys] = [[...old.keys()], [...fresh.keys()]];
  const compared: ComparedEntry[] = [];
  const add = (key: string, moved: boolean): void => {
    const [first, second] = [old.get(key), fresh.get(key)];
    const changed =
      first && second
        ? [
            ...Object.keys(first.attributes).filter(
              (name) => first.attributes[name] !== second.attributes[name],
            ),
            ...(moved ? ["position"] : []),
          ]
        : [];
    const mark = markOf(Boolean(first), Boolean(second), changed.length === 0);
    compared.push({ mark, key, before: first?.shown ?? null, after: second?.shown ?? null, changed });
  };
  let done = 0;
  for (const { beforeStart, beforeEnd, afterStart, afterEnd } of findChanges(oldKeys, freshKeys)) {
    for (const key of oldKeys.slice(done, beforeStart)) add(key, false);
    for (const key of oldKeys.slice(beforeStart, (done = beforeEnd))) if (!fresh.has(key)) add(key, false);
    for (const key of freshKeys.slice(afterStart, afterEnd)) add(key, true);
  }
  for (const key of oldKeys.slice(done)) add(key, false);
  return compared;
}

/** A name or number that is there twice is a fault in the source, which a comparison must still show. */
function byKey(entries: readonly Entry[]): Map<string, Entry> {
  const seen = new Map<string, number>();
  return new Map(
    entries.map((entry) => {
      const count = (seen.get(entry.key) ?? 0) + 1;
      seen.set(entry.key, count);
      return [count === 1 ? entry.key : `${entry.key} (${count})`, entry];
    }),
  );
}
