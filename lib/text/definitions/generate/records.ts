import { Refusal } from "@/lib/text/refusal";
import type { FileEntry } from "../entry";
import { type Field, field, FILLER, isDerived, isGroup, repeats } from "../field";
import { type FieldNode, treeOf } from "../field-tree";
import { layoutOf, type Placed } from "../layout";
import { withSlack } from "../slack";
import type { Values } from "./generator";

// What the copy code of every language is made from.

export const recordOptions = {
  recordName: { label: "Name of the record", term: "Record buffer name", usual: "" },
  prefix: { label: "Before each name", term: "Field name prefix", usual: "" },
  suffix: { label: "After each name", term: "Field name suffix", usual: "" },
  truncation: { label: "Cut a long name at its", usual: "right", choices: ["right", "middle", "left"] },
  checkNames: { label: "Refuse, where a name would have to change", term: "Check field names", usual: false },
  abstractLines: {
    label: "Lines of comment for each field",
    term: "Nr. of abstract lines",
    usual: 5,
    range: [0, 16],
  },
  offsets: { label: "List offsets", usual: false },
  synchronized: { label: "Align binary fields", usual: false },
  occurrences: { label: "Occurrences, where none are documented", usual: 1, range: [1, 65_534] },
  adabasVersion: {
    label: "Adabas version; with R, descriptors are in the record",
    term: "Adabas version",
    usual: "I7",
    choices: "I1 I3 I6 I7 O4 U1 U2 U3 U4 U5 V2 V3 V4 V5 P1 P2 R1 R3 R7".split(" "),
  },
  formatBuffer: { label: "Add an Adabas format buffer", term: "Generate format buffer", usual: false },
  formatBufferName: { label: "Name of the format buffer", term: "Format buffer name", usual: "" },
  record: { label: "Include the record itself", usual: true },
  preprocessorForce: {
    label: "The preprocessor takes documented programs only",
    term: "Preprocessor force",
    usual: false,
    presetOnly: true,
  },
} as const;
export type RecordOptions = Values<typeof recordOptions>;

export interface Item extends Placed {
  field: Field;
  /** With the prefix and the suffix. Null for a filler. */
  name: string | null;
  comments: string[];
  children: Item[];
}

/** Without what has no place in a record, and without the groups that this leaves empty. */
function storedFields({ fields }: FileEntry, options: RecordOptions, notes: string[]): Field[] {
  const keep = (nodes: FieldNode[]): Field[] =>
    nodes.flatMap(({ field: each, children }): Field[] => {
      const isReadable =
        /^[SN]$/.test(each.descriptor) || (each.descriptor === "C" && options.adabasVersion === "R7");
      if (
        each.kind === "coupled" ||
        (isDerived(each) && !(isReadable && options.adabasVersion.startsWith("R")))
      )
        return [];
      const inner = keep(children);
      if (isGroup(each) ? inner.length === 0 : each.length === null && !/[LDT]/.test(each.format)) {
        notes.push(`${each.name} is left out, since it has no fixed length.`);
        return [];
      }
      if (repeats(each) && !each.occurs)
        notes.push(`${each.name} has no documented occurrences, and is given ${options.occurrences}.`);
      if (!isDerived(each) && !repeats(each)) return [each, ...inner];
      return [
        {
          ...each,
          descriptor: "",
          parts: undefined,
          ...(repeats(each) && { occurs: each.occurs ?? options.occurrences }),
        },
        ...inner,
      ];
    });
  const kept = keep(treeOf(fields));
  return options.synchronized ? withSlack(kept, () => true) : kept;
}

export function commentLines(text: string, most: number): string[] {
  if (text === "") return [];
  return text
    .split(/[\p{Cc}\u2028\u2029]+/u)
    .flatMap((line) => line.match(/\S.{0,55}(?=\s|$)|\S{56}/g) ?? [])
    .slice(0, most);
}

/** The file's own records, or one that holds all its fields. */
export function recordsOf(file: FileEntry, options: RecordOptions, notes: string[]): Item[] {
  const fields = storedFields(file, options, notes);
  if (fields.length === 0)
    throw new Refusal(
      "invalid",
      "no-fields",
      `${file.name} has no field that takes a place in a record. Add one.`,
    );
  const { places, length } = layoutOf(fields);
  const { prefix, suffix } = options;
  const itemOf = ({ field, at, children }: FieldNode): Item => {
    const { offset, size, occurs } = places[at] as Placed;
    const comments = [
      ...commentLines(field.remark, options.abstractLines),
      ...(options.offsets ? [`Offset ${offset}, length ${size}`] : []),
    ];
    return {
      offset,
      size,
      occurs,
      field,
      comments,
      name: field.name === FILLER ? null : prefix + field.name + suffix,
      children: children.map(itemOf),
    };
  };
  const top = treeOf(fields).map(itemOf);
  if (top.every(({ field }) => field.record))
    return top.map((item, at) =>
      at === 0 && options.recordName ? { ...item, name: options.recordName.toUpperCase() } : item,
    );
  if (top.some(({ field }) => field.record))
    throw new Refusal(
      "invalid",
      "fields-outside-records",
      `${file.name} has fields outside its records. Put them under one, or in a file of their own.`,
    );
  const name = options.recordName.toUpperCase() || prefix + file.name + suffix;
  return [
    {
      field: field.parse({ name, kind: "group" }),
      name,
      comments: [],
      children: top,
      offset: 0,
      size: length,
      occurs: 1,
    },
  ];
}

export function headingOf(file: FileEntry, { abstractLines }: RecordOptions): string[] {
  return [
    ...commentLines(`Generated from the dictionary's ${file.name}. Change it there.`, 2),
    ...commentLines(file.abstract, abstractLines),
  ];
}

/** Siblings that share storage: an item, then those that redefine it. */
export function overlays(items: readonly Item[]): [Item, ...Item[]][] {
  const shared: [Item, ...Item[]][] = [];
  for (const item of items) {
    const original = item.field.redefines
      ? shared.findLast(([first]) => first.offset === item.offset)
      : undefined;
    if (original) original.push(item);
    else shared.push([item]);
  }
  return shared;
}

export function extentOf(items: readonly Item[]): number {
  return Math.max(...items.map(({ size, occurs }) => size * occurs));
}

export function requireNamesKept({ checkNames }: RecordOptions, renamed: readonly string[]): void {
  if (checkNames && renamed.length > 0)
    throw new Refusal(
      "invalid",
      "name-does-not-fit",
      `A name does not fit the language: ${renamed[0]} Rename it, or switch checkNames off.`,
    );
}
