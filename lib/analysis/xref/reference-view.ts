import * as z from "zod";
import type { ResolvedReference } from "./linker";
import type { Member } from "./shelf";

export const referenceView = z.object({
  /** The other object. Where there is none, `name` is as written, and these are null. */
  application: z.string().nullable(),
  name: z.string(),
  type: z.string().nullable(),
  version: z.number().nullable(),
  kind: z.string(),
  /** The statement, such as CALLNAT. */
  method: z.string(),
  use: z.string().nullable(),
  /** In the object that makes the reference. */
  line: z.number(),
  /** The copycode, data areas or procedures that it comes through. */
  via: z.array(z.string()),
  resolved: z.boolean(),
  /** "bound" is a subordinate that only CONTROL has. "data" names no object, as a table or work file does. */
  state: z.enum(["resolved", "bound", "system", "missing", "possible", "dynamic", "data"]),
  /** The name in the source. */
  written: z.string(),
  /** The object that was asked about. */
  of: z.object({ name: z.string(), type: z.string(), version: z.number().optional() }),
});
export type ReferenceView = z.output<typeof referenceView>;

export function viewReference(
  of: Pick<Member, "name" | "type" | "version">,
  reference: ResolvedReference,
  other: Member | undefined,
  state: ReferenceView["state"],
): ReferenceView {
  const { kind, method, line, via, name: written, use = null } = reference;
  return {
    application: other?.application ?? null,
    name: other?.name ?? written,
    type: other?.type ?? null,
    version: other?.version ?? null,
    ...{ kind, method, use, line, via, written, state },
    resolved: state === "resolved",
    of: { name: of.name, type: of.type, version: of.version },
  };
}

export function byObjectAndLine(a: ReferenceView, b: ReferenceView): number {
  const [first, second] = [a, b].map(({ application, name, type }) => `${application} ${name} ${type}`) as [
    string,
    string,
  ];
  return first === second ? a.line - b.line : first < second ? -1 : 1;
}
