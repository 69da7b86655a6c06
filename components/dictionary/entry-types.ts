import { dictionaryTypes } from "@/lib/text/formats/object-types";

/** Without "Predict", which goes without saying in the dictionary. */
export function entryTypeLabel(type: string): string {
  const label = dictionaryTypes.find(({ code }) => code === type)?.label ?? type;
  return label.replace(/^Predict (.)/, (_, first: string) => first.toUpperCase());
}

export const entryTypeChoices = dictionaryTypes.map(({ code }) => [code, entryTypeLabel(code)] as const);
