import type { PageQuery } from "@/components/primitives/site/page-input";
import { type Ignorable, ignorables } from "@/lib/text/compare/ignorable";
import { sideStates } from "@/lib/text/compare/side-states";
import { parseRange } from "@/lib/text/formats/names";
import type { InputOf } from "@/lib/assembly/operations/registry";

export const sideNames = ["before", "after"] as const;
export type SideName = (typeof sideNames)[number];
export type Comparison = Pick<InputOf<"compare.lists">, "before" | "after"> & { ignore: Ignorable[] };

export const takes = {
  status: "A status",
  version: "A version",
  files: "A location",
  plan: "An event's objects",
  list: "An event's list",
  upload: "A file of mine",
};
export type Take = keyof typeof takes;

/** The page's parameters are named as the operation's fields are, as in before.status, so a refusal marks its field. */
export function takeOf(query: PageQuery, side: SideName): Take {
  const alone = (["upload", "plan", "list"] as const).find((take) => query[`${side}.${take}`]);
  if (alone) return alone;
  return query[`${side}.files`] ? "files" : query[`${side}.version`] ? "version" : "status";
}

export function ignoreOf(parameter: string | undefined): Ignorable[] {
  return ignorables.filter((each) => parameter?.split(",").includes(each));
}

/** Undefined until the address names both sides. */
export function comparisonOf(query: PageQuery): Comparison | undefined {
  const sideOf = (side: SideName): Comparison["before"] | undefined => {
    const field = (name: string): string | undefined => query[`${side}.${name}`];
    const types = query.type ? [query.type] : undefined;
    const [id, application, status, version] = ["upload", "application", "status", "version"].map(field);
    if (id)
      return { upload: { id, fileName: field("fileName") ?? "upload", codePage: field("codePage") }, types };
    if (field("list")) return { list: field("list") };
    const name = field("name") ?? query["before.name"] ?? query["after.name"];
    const chosen = { name, types, select: query.select, loadable: query.loadable ? true : undefined };
    if (field("plan")) return { plan: field("plan"), ...chosen };
    if (!application || !(status ?? version)) return undefined;
    return {
      application,
      status,
      version: version === undefined ? undefined : Number(version),
      at: field("at"),
      files: field("files") ? true : undefined,
      state: sideStates.find((state) => state === field("state")),
      ...chosen,
    };
  };
  const [before, after] = sideNames.map(sideOf);
  return before && after && { before, after, ignore: ignoreOf(query.ignore) };
}

/** One name on each side asks for two objects. A range, or none, asks for lists. */
export function isOfObjects({ before, after }: Comparison): boolean {
  const single = (name: string | undefined): boolean =>
    name !== undefined && parseRange(name).kind === "exact";
  return [before, after].every((side) => side.upload ?? side.list ?? single(side.name));
}
