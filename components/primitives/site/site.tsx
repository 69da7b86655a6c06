"use client";

import { createContext, type ReactNode, use } from "react";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import type { ObjectType } from "@/lib/text/formats/object-types";
import { setSiteTypes } from "./site-types";

export type Defaults = OutputOf<"defaults.show">;

const DefaultsContext = createContext<Defaults | undefined>(undefined);

/** What administrators have set, for every page. */
export function Site({
  defaults,
  types,
  children,
}: {
  defaults?: Defaults;
  types: readonly ObjectType[];
  children: ReactNode;
}): ReactNode {
  // Not in an effect: the children name types while they render. The server has loaded them itself.
  if (typeof window !== "undefined") setSiteTypes(types);
  return <DefaultsContext value={defaults}>{children}</DefaultsContext>;
}

/** Undefined where an exit keeps them from this user. */
export function useDefaults(): Defaults | undefined {
  return use(DefaultsContext);
}
