import type { Field } from "../definitions/field";
import { treeOf, type FieldNode } from "../definitions/field-tree";
import { layoutOf } from "../definitions/layout";
import type { Place } from "./source";

/** A bound is null where it is not fixed: Natural's `*` and `V`, or a constant that was not found. */
export interface Dimension {
  from: number | null;
  to: number | null;
}

/** A field of the dictionary's model, as a source declares it. */
export interface Declared {
  field: Field;
  /** Where it is written, which may be in a subordinate. */
  at: Place;
  /** Its own, without those of its groups. `field.occurs` has their product. */
  dimensions?: Dimension[];
}

export interface Declaration extends Declared {
  parent?: Declaration;
  children: Declaration[];
  /** In bytes from the start of its record, and of one occurrence. Null where the layout gives it no place. */
  offset: number | null;
  size: number | null;
}

/** Nests fields by their levels and lays them out. Answers those at the top. */
export function declare(declared: readonly Declared[]): Declaration[] {
  const fields = declared.map(({ field }) => field);
  const { places } = layoutOf(fields);
  const make = ({ at, children }: FieldNode, parent?: Declaration): Declaration => {
    const { offset = null, size = null } = places[at] ?? {};
    // Adding to a spread copy is many times slower.
    const made: Declaration = Object.assign({ parent, children: [], offset, size }, declared[at] as Declared);
    made.children = children.map((child) => make(child, made));
    return made;
  };
  return treeOf(fields).map((node) => make(node));
}

/** These and all below them, in the order of the source. */
export function everyDeclaration(top: readonly Declaration[], all: Declaration[] = []): Declaration[] {
  for (const declaration of top) {
    all.push(declaration);
    everyDeclaration(declaration.children, all);
  }
  return all;
}

/** With those of its groups, outermost first. */
export function dimensionsOf({ parent, dimensions = [] }: Declaration): Dimension[] {
  return parent ? [...dimensionsOf(parent), ...dimensions] : dimensions;
}

/** From the start of its own record or group at the top level. A DDM's fields count from the start of the file. */
export function offsetOf(declaration: Declaration): number | null {
  let top = declaration;
  while (top.parent) top = top.parent;
  const start = top.field.level === 1 && declaration.at.source.type.holds !== "table" ? (top.offset ?? 0) : 0;
  return declaration.offset === null ? null : declaration.offset - start;
}
