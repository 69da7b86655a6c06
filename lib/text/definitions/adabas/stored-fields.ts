import { type Field, isDerived, isGroup } from "../field";
import { sizeOf } from "../layout";

// A file as Adabas sees it: short names, lengths in bytes, and format letters of its own.

const adabasFormats: Record<string, string> = { U: "W", N: "U", I: "F", F: "G", L: "B", D: "P", T: "P" };

/** A length of 0 is variable. */
export function storedForm(field: Field): { length: number; format: string } {
  return { length: sizeOf(field) ?? 0, format: adabasFormats[field.format] ?? field.format };
}

export function storedOptions(field: Field): string[] {
  const { descriptor, suppression, kind, options = [] } = field;
  const all = [
    /^[DU]$/.test(descriptor) && "DE",
    descriptor === "U" && "UQ",
    suppression === "N" && "NU",
    suppression === "F" && "FI",
    kind === "multiple" && !options.includes("PE") && "MU",
    kind === "periodic" && "PE",
    ...options,
  ];
  return [...new Set(all.filter((option) => option !== false))];
}

/** Without what only Natural or a record has: indicators such as N@BIRTH, second names, redefinitions and couplings. */
export function storedFields(fields: readonly Field[]): Field[] {
  const seen = new Set<string>();
  let hiddenBelow = Infinity;
  return fields.filter((field) => {
    if (field.level > hiddenBelow) return false;
    hiddenBelow = field.redefines ? field.level : Infinity;
    if (field.redefines || field.kind === "coupled" || /^[NLC][@*]/.test(field.name)) return false;
    return !field.shortName || (!seen.has(field.shortName) && seen.add(field.shortName));
  });
}

/** Its parts by their short names, as "AA(1,4)". */
export function storedParts({ parts = [], descriptor }: Field, fields: readonly Field[]): string[] {
  return parts.map(({ field: name, from, to }) => {
    const parent =
      fields.find((each) => each.name === name) ?? fields.find((each) => each.shortName === name);
    const short = parent?.shortName ?? name;
    if (/^[PHC]$/.test(descriptor)) return short;
    return `${short}(${from ?? 1},${to ?? from ?? (parent && sizeOf(parent))})`;
  });
}

/** Adabas works out the length and format of every derived field but a hyperdescriptor. */
export function statesLength(field: Field): boolean {
  return !isGroup(field) && (!isDerived(field) || field.descriptor === "H");
}
