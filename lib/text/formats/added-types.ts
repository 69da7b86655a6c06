export const addedLanguages = ["cobol", "jcl", "pli", "assembler"] as const;

/** A foreign type that an administrator has added. */
export interface AddedType {
  code: string;
  label: string;
  /** The files of a load type are never read as text. */
  format: "source" | "load";
  language: (typeof addedLanguages)[number] | null;
  extensions: string[];
}

// A process serves one installation, whose types every reader needs without being handed them. They are kept on
// globalThis because Next.js bundles copies of this module for the pages.
const holder = globalThis as { pacelineAddedTypes?: readonly AddedType[] };

export function addedTypes(): readonly AddedType[] {
  return holder.pacelineAddedTypes ?? [];
}

/** Tells this process, thread or browser what the database has. */
export function setAddedTypes(types: readonly AddedType[]): void {
  holder.pacelineAddedTypes = types;
}

export const FOREIGN_CODE = /^3[A-Z0-9]{1,3}$/;
