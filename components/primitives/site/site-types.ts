import { type ObjectType, ObjectTypes } from "@/lib/text/formats/object-types";

/**
 * The installation's object types. The server has loaded them, and `Site` brings them to the browser as data, so a page
 * that only names a type carries no language's code.
 */
export function siteTypes(): ObjectTypes {
  return globalThis.pacelineTypes;
}

/** For the browser only. */
export function setSiteTypes(types: readonly ObjectType[]): void {
  globalThis.pacelineTypes = new ObjectTypes(types);
}
