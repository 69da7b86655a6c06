import { type AddedType, type ObjectType, ObjectTypes } from "@/lib/text/formats/object-types";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";

declare global {
  /** On globalThis because the pages, which Next.js bundles apart, read it too. */
  var pacelineTypes: ObjectTypes;
}

globalThis.pacelineTypes ??= predefinedTypes;

/** A process serves one installation. These are its object types, as they were last loaded. */
export function installedTypes(): ObjectTypes {
  return globalThis.pacelineTypes;
}

/** Tells this process or thread which types the database has. */
export function installTypes(added: readonly AddedType[]): void {
  globalThis.pacelineTypes = new ObjectTypes(predefinedTypes.all, added);
}

/** The type that a user means by a code, in any case. */
export function findObjectType(code: string | undefined): ObjectType | undefined {
  return installedTypes().find(code);
}

/** The type of a code that is known to be good, such as a stored one. */
export function objectType(code: string): ObjectType {
  return installedTypes().get(code);
}
