import { objectKey } from "@/lib/estate/objects/object-contents";
import { type Entry, type EntryOf, isFile } from "@/lib/text/definitions/entry";
import type { Generated, Generator, Surroundings, Values } from "@/lib/text/definitions/generate/generator";
import { FileNames } from "@/lib/text/definitions/sql/file-names";
import type { Dictionary, Listed } from "./dictionary";
import { namedBy, summariesOf } from "./entry-index";

/** A file names its dataspace, and that its storagespace. */
const DEPTH = 2;

export async function readSources(dictionary: Dictionary, wanted: readonly Listed[]): Promise<Entry[]> {
  const areFiles = ({ type }: Listed): boolean => type.startsWith("FI");
  return [
    ...(await dictionary.readFiles(wanted.filter(areFiles))),
    ...(await dictionary.read(wanted.filter((each) => !areFiles(each)))),
  ];
}

async function readRelations(dictionary: Dictionary, sources: readonly Entry[]): Promise<EntryOf<"RE">[]> {
  const keys = new Set(sources.map(objectKey));
  const all = await summariesOf(
    dictionary,
    dictionary.listed.filter(({ type }) => type === "RE"),
  );
  const wanted = all.filter(
    ({ names, fault }) => fault !== null || names.some((each) => keys.has(objectKey(each))),
  );
  return (await dictionary.read(wanted.map(({ name }) => dictionary.require(name, "RE")))) as EntryOf<"RE">[];
}

/** Reads what the sources name, and with `relates` the relations that name them. */
export async function readSurroundings(
  dictionary: Dictionary,
  sources: readonly Entry[],
  relates = false,
): Promise<Surroundings> {
  const known = new Map(sources.map((entry) => [objectKey(entry), entry]));
  const relations = relates ? await readRelations(dictionary, sources) : [];
  for (let [depth, latest] = [0, [...sources, ...relations]]; depth < DEPTH; depth++) {
    const named = latest.flatMap((entry) =>
      namedBy(isFile(entry) ? { ...entry, links: entry.links.filter(({ type }) => type === "DA") } : entry),
    );
    latest = await readSources(dictionary, [
      ...new Set(
        named.flatMap((each) =>
          known.has(objectKey(each)) ? [] : (dictionary.find(each.name, each.type) ?? []),
        ),
      ),
    ]);
    for (const entry of latest) known.set(objectKey(entry), entry);
  }
  const find: Surroundings["find"] = (type, name) =>
    name ? (known.get(objectKey({ name, type })) as EntryOf<typeof type>) : undefined;
  const fileNames = relates
    ? dictionary.listed.flatMap(({ name, type }) => (type.startsWith("FI") ? name : []))
    : [];
  return { find, relations, fileNames: new FileNames(fileNames) };
}

/** Answers a way to generate from each of the sources. */
export async function prepareGenerating(
  dictionary: Dictionary,
  sources: readonly Entry[],
  relates = false,
): Promise<
  (
    generator: Generator,
    source: Entry,
    options: Values,
    earlier?: Entry,
    formerly?: Surroundings,
  ) => Generated
> {
  const surroundings = await readSurroundings(dictionary, sources, relates);
  return (generator, source, options, earlier, formerly) =>
    generator.generate(source, options, { ...surroundings, earlier, formerly });
}

export function textOf(lines: readonly string[]): string {
  return `${lines.join("\n")}\n`;
}
