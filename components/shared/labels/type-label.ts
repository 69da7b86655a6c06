import { findObjectType } from "@/lib/text/formats/object-types";

/** A type that an administrator has added is known by its code. */
export function typeLabel(code: string): string {
  return findObjectType(code)?.label ?? code;
}
