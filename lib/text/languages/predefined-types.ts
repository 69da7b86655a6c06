import { dictionaryTypes, type ObjectType, ObjectTypes } from "@/lib/text/formats/object-types";
import { languages } from "./languages";

/** The object types that come with Paceline. */
export const predefinedTypes = new ObjectTypes([
  ...languages.flatMap(({ name, types }) =>
    types.map((type): ObjectType => ({ namespace: type.code, language: name, ...type })),
  ),
  { code: "3GEN", label: "Generated text", namespace: "3GEN", language: null, extensions: ["GEN"] },
  ...dictionaryTypes,
]);

/** No added type is. */
export function isBuilt(code: string): boolean {
  return predefinedTypes.find(code)?.isBuilt ?? false;
}

/** No added type can be. */
export function canBeIncluded(code: string): boolean {
  return predefinedTypes.find(code)?.canBeIncluded ?? false;
}
