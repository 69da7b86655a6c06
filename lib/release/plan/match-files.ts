import { inRange, parseRange } from "@/lib/text/formats/names";
import { type FileClaim } from "@/lib/text/formats/object-files";
import { type ListEntry } from "@/lib/text/formats/object-list";
import { assembleObjects, describeClash } from "@/lib/estate/objects/found-objects";
import type { Workspace } from "@/lib/estate/objects/workspace";
import { nextTurn } from "@/lib/platform/runtime/pauser";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Match } from "./selection";

/** The positions of the entries that cover a name. Exact names are looked up, since a list may have thousands. */
function indexByName(list: readonly ListEntry[]): (name: string) => number[] {
  const exact = new Map<string, number[]>();
  const ranges = list.flatMap(({ name }, entry) => {
    const range = parseRange(name);
    if (range.kind !== "exact") return [{ range, entry }];
    exact.set(name, [...(exact.get(name) ?? []), entry]);
    return [];
  });
  return (name) => [
    ...(exact.get(name) ?? []),
    ...ranges.filter(({ range }) => inRange(range, name)).map(({ entry }) => entry),
  ];
}

/** The files that a list covers, going by their paths alone. */
export function listedClaims({ claims }: Workspace, list: readonly ListEntry[]): FileClaim[] {
  const entriesFor = indexByName(list);
  return claims.filter(({ name, type }) =>
    entriesFor(name).some((entry) => ["*", type].includes(list[entry]?.type ?? "")),
  );
}

export async function matchFiles(workspace: Workspace, list: readonly ListEntry[]): Promise<Match[]> {
  const entriesFor = indexByName(list);
  // Every file of a wanted name is read, whatever its type, so that a program and a subprogram of one name clash.
  const files = await workspace.find(
    (name) => entriesFor(name).length > 0,
    list.some(({ type }) => type === "*" || type === "V"),
  );
  const listedBy = ({ name, type }: { name: string; type: string }): number[] =>
    entriesFor(name).filter((entry) => ["*", type].includes(list[entry]?.type ?? ""));

  await nextTurn();
  const { objects, clashes } = assembleObjects(files);
  await nextTurn();
  const listedClashes = clashes.filter((clash) => clash.files.some((file) => listedBy(file).length > 0));
  if (listedClashes.length > 0) {
    const described = listedClashes.map((clash) => describeClash(clash, ""));
    throw new Refusal(
      "invalid",
      "file-clash",
      `In ${workspace.location.shownAs}, ${listSome(described)}. Remove or rename one of them.`,
      "list",
    );
  }
  const matches: Match[] = [];
  // Adding to a spread copy is many times slower.
  for (const object of objects)
    for (const entry of listedBy(object)) matches.push(Object.assign({ entry, named: false }, object));
  return matches;
}
