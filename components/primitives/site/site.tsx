"use client";

import { createContext, type ReactNode, use } from "react";
import { type AddedType, setAddedTypes } from "@/lib/text/formats/added-types";
import type { OutputOf } from "@/lib/assembly/operations/registry";

export type Defaults = OutputOf<"defaults.show">;

const DefaultsContext = createContext<Defaults | undefined>(undefined);

/** What administrators have set, for every page. */
export function Site({
  defaults,
  types,
  children,
}: {
  defaults?: Defaults;
  types?: AddedType[];
  children: ReactNode;
}): ReactNode {
  // Not in an effect: the children name types while they render. The server has loaded them itself.
  if (types && typeof window !== "undefined") setAddedTypes(types);
  return <DefaultsContext value={defaults}>{children}</DefaultsContext>;
}

/** Undefined where an exit keeps them from this user. */
export function useDefaults(): Defaults | undefined {
  return use(DefaultsContext);
}
