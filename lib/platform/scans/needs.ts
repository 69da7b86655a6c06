import { objectType } from "@/lib/platform/vocabulary/installed-types";
import type { LinkedReference, Lookup } from "@/lib/text/languages/scan";
import { lookupOf } from "@/lib/text/languages/targets";

/** What a reference looks for. A job says in which library. */
export interface Need extends Lookup {
  library?: string;
}

export function needOf(reference: LinkedReference, fromType: string): Need | undefined {
  const lookup = lookupOf(reference, objectType(fromType));
  return lookup && reference.library ? { ...lookup, library: reference.library } : lookup;
}

/** The one among an object's exact subordinates that a need means. */
export function boundTo<Bound extends { name: string; type: string }>(
  need: Need,
  bound: readonly Bound[] | undefined,
): Bound | undefined {
  return bound?.find(({ name, type }) => name === need.name && need.types.includes(type));
}

/** It names an object, but only at run time. */
export function isDynamicCall(reference: LinkedReference, fromType: string): boolean {
  return (
    reference.dynamic === true &&
    !reference.tentative &&
    lookupOf({ ...reference, dynamic: undefined }, objectType(fromType)) !== undefined
  );
}

const ways = ["name", "entry-point", "name-or-entry-point"] as const;

/** A need in a few characters, as `builds` stores it: "r0N  ORD-CUST". */
export function needKey({ binding, by, types, library = "", name }: Need): string {
  return `${binding === "compile" ? "c" : "r"}${ways.indexOf(by)}${types.join(",")} ${library} ${name}`;
}

/** Stands among a version's needs where they do not tell all, so that every check links it in full. */
export const LOOK_CLOSER = "?";

export function parseNeedKey(key: string): Need {
  const [rule = "", library = "", ...name] = key.split(" ");
  return {
    binding: rule[0] === "c" ? "compile" : "run",
    by: ways[Number(rule[1])] ?? "name",
    types: rule.slice(2).split(","),
    name: name.join(" "),
    library: library || undefined,
  };
}

/** The names that one with & stands for, by language: the digits, and the letters of languages 10 and up. */
export function languageNames(name: string): [string[], string[]] {
  const inLanguages = (codes: string): string[] => Array.from(codes, (code) => name.replaceAll("&", code));
  return [inLanguages("123456789"), inLanguages("ABCDEFGHIJKLMNOPQRSTUVWXYZ")];
}

/** The names with & that can stand for this one. */
export function namesWithLanguage(name: string): string[] {
  return Array.from(name, (_, at) => `${name.slice(0, at)}&${name.slice(at + 1)}`);
}
