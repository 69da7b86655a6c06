import type { LinkedReference, Lookup, ReferenceKind } from "../scan";

export type TargetRule = Omit<Lookup, "name">;
export type Target = Pick<LinkedReference, "kind" | "method" | "name" | "dynamic" | "variable">;

/** A function is given the rule for load modules, which may be of any language. */
export type Targets = Partial<
  Record<ReferenceKind, TargetRule | ((reference: Target, loadModule: TargetRule) => TargetRule)>
>;

/** The compiler needs an object of one of these types. */
export function atCompileTime(...types: string[]): TargetRule {
  return { types, by: "name", binding: "compile" };
}

/** An object of one of these types is looked for when the source runs. */
export function atRunTime(...types: string[]): TargetRule {
  return { types, by: "name", binding: "run" };
}
