import * as z from "zod";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import { folderKind } from "./folder/folder-kind";
import { gitKind } from "./git/git-kind";
import type { Location, OpenOptions } from "./location";
import { zosKind } from "./zos/zos-kind";

/** The link that is to have a location. `id` is undefined for one that is being added. */
export interface Taker {
  id: number | undefined;
  application: string;
  status: string;
}

/** One kind of location. A new kind is listed below, and has its fields in the link form. */
export interface LocationKind<Address, Input> {
  open(address: Address, options: OpenOptions): Location;
  /** The input asks for the very location that the link has. */
  isSame(address: Address, input: Input): boolean;
  /** Checks that this caller may give the link such a location, and answers what to store. */
  take(context: ReadContext, input: Input, taker: Taker): Promise<Address>;
}

const kinds = { folder: folderKind, git: gitKind, zos: zosKind };

/** What is stored. Every kind has a `path`, which is where a person would look. */
export const locationAddress = z.discriminatedUnion("kind", [
  folderKind.address,
  gitKind.address,
  zosKind.address,
]);
export type LocationAddress = z.output<typeof locationAddress>;

export const locationInput = z.discriminatedUnion("kind", [folderKind.input, gitKind.input, zosKind.input]);
export type LocationInput = z.output<typeof locationInput>;

export function locationKindOf({
  kind,
}: Pick<LocationAddress, "kind">): LocationKind<LocationAddress, LocationInput> {
  return kinds[kind];
}
