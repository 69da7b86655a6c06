import { type Field, isGroup } from "./field";

export interface FieldNode {
  field: Field;
  /** Its place in the file's list, from 0. */
  at: number;
  children: FieldNode[];
}

/** Nests fields by their levels, which need not be consecutive. */
export function treeOf(fields: readonly Field[]): FieldNode[] {
  const top: FieldNode[] = [];
  const open: FieldNode[] = [];
  for (const [at, field] of fields.entries()) {
    while ((open.at(-1)?.field.level ?? 0) >= field.level) open.pop();
    const node = { field, at, children: [] };
    (open.at(-1)?.children ?? top).push(node);
    if (isGroup(field)) open.push(node);
  }
  return top;
}

/** For each field, the number of groups that it is in. */
export function depthsOf(fields: readonly Field[]): number[] {
  const below = (nodes: FieldNode[], depth: number): number[] =>
    nodes.flatMap(({ children }) => [depth, ...below(children, depth + 1)]);
  return below(treeOf(fields), 0);
}
