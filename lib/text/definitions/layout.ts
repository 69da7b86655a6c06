import { type Field, isDerived, isGroup, repeats } from "./field";
import { type FieldNode, treeOf } from "./field-tree";

export interface Placed {
  /** Of the first occurrence, in bytes from 0. */
  offset: number;
  /** Of one occurrence. */
  size: number;
  occurs: number;
}

export interface Layout {
  /** For each field. Null where it has no place in the record: it is derived, coupled, or of dynamic length. */
  places: (Placed | null)[];
  length: number;
}

const fixedSizes: Record<string, number> = { L: 1, D: 4, T: 7 };

/** The bytes that one value takes in a record buffer. */
export function sizeOf({ format, length, decimals, sign }: Field): number | null {
  if (fixedSizes[format]) return fixedSizes[format];
  if (length === null) return null;
  if (format === "N") return length + decimals + (sign?.endsWith("separate") ? 1 : 0);
  if (format === "P") return Math.floor((length + decimals) / 2) + 1;
  return format === "U" ? 2 * length : length;
}

/** A field that repeats and does not say how often, as in a DDM, counts once. */
export function layoutOf(fields: readonly Field[]): Layout {
  const places: Layout["places"] = fields.map(() => null);
  const place = (siblings: FieldNode[], start: number): number => {
    const offsets = new Map<string, number>();
    let end = start;
    for (const { field, at, children } of siblings) {
      if (isDerived(field) || field.kind === "coupled") continue;
      const offset = field.record ? 0 : (offsets.get(field.redefines ?? "") ?? end);
      const size = isGroup(field) ? place(children, offset) - offset : sizeOf(field);
      if (size === null) continue;
      const occurs = repeats(field) ? (field.occurs ?? 1) : 1;
      places[at] = { offset, size, occurs };
      offsets.set(field.name, offset);
      end = Math.max(end, offset + size * occurs);
    }
    return end;
  };
  return { length: place(treeOf(fields), 0), places };
}
