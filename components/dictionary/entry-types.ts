import { objectType, objectTypes } from "@/lib/text/formats/object-types";

/** Without "Predict", which goes without saying in the dictionary. */
export function entryTypeLabel(type: string): string {
  return objectType(type).label.replace(/^Predict (.)/, (_, first: string) => first.toUpperCase());
}

export const entryTypeChoices = objectTypes
  .filter(({ label }) => label.startsWith("Predict "))
  .map(({ code }) => [code, entryTypeLabel(code)] as const);
