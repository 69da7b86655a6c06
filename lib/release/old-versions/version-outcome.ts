import * as z from "zod";
import { applicationName } from "@/lib/platform/vocabulary/fields";
import { listInput } from "@/lib/platform/vocabulary/list-input";
import { counted } from "@/lib/text/formats/counted";
import { sections, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import { type Listed, nameOf, type Standing, withReasons } from "./standing";

export const versionSelection = z.object({
  application: applicationName,
  list: listInput.refine((list) => list.length > 0, "name at least one object, as NAME,TYPE,VERSION"),
});

const version = z.object({ name: z.string(), type: z.string(), version: z.number() });
export const versionOutcome = z.object({
  versions: z.array(version),
  passedOver: z.array(version.extend({ because: z.string() })),
});

export type PassedOver = z.output<typeof versionOutcome>["passedOver"];

/** A range passes over what it cannot take. A version that is named stops the whole, and so does a list that leaves nothing. */
export function sortOut(
  listed: readonly Listed[],
  done: string,
  why: (version: Standing) => string | null,
): { versions: Listed[]; passedOver: (Listed & { because: string })[] } {
  const versions = listed.filter((version) => !why(version));
  const passedOver = listed.flatMap((version) =>
    why(version) ? { ...version, because: why(version) as string } : [],
  );
  const stopping = passedOver.filter(({ named }) => named || versions.length === 0);
  if (stopping.length === 0) return { versions, passedOver };
  throw new Refusal(
    "conflict",
    "versions-kept",
    `Nothing was ${done}, because of ${withReasons(stopping, why)}.`,
    "list",
  ).about({ done });
}

/** The tables have them all. An audit record stays readable. */
export function forAudit(versions: readonly Standing[]): { count: number; versions: string[] } {
  return { count: versions.length, versions: versions.slice(0, 200).map(nameOf) };
}

export function describeKept(versions: PassedOver): string[] {
  return versions.map(
    ({ name, version, because }) => `${name} version ${version} is passed over: ${because}.`,
  );
}

export function describeOutcome(
  { versions, passedOver }: z.output<typeof versionOutcome>,
  done: string,
): string {
  return sections(
    table(versions, { NAME: (v) => v.name, TYPE: (v) => v.type, VERSION: (v) => v.version }, ""),
    describeKept(passedOver).join("\n"),
    `${counted(versions.length, "version")} ${done}`,
  );
}
