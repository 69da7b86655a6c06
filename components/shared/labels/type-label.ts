import { siteTypes } from "@/components/primitives/site/site-types";

/** A type that an administrator has added is known by its code. */
export function typeLabel(code: string): string {
  return siteTypes().find(code)?.label ?? code;
}
