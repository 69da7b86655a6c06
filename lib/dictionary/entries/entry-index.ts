import { LRUCache } from "lru-cache";
import type { Entry, EntryType } from "@/lib/text/definitions/entry";
import { readEntry } from "@/lib/text/definitions/entry-text";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { Refusal } from "@/lib/text/refusal";
import type { Dictionary, Listed, Text } from "./dictionary";

export interface Named {
  name: string;
  type: EntryType;
}

/** What lists and searches need of an entry. */
export interface Summary extends Named, Pick<Entry, "abstract" | "keywords" | "owners"> {
  hash: string;
  /** Its links, and the entries that its attributes name. */
  names: Named[];
  fieldNames: string[];
  /** Why its text cannot be read. */
  fault: string | null;
}

export function namedBy(entry: Entry): Named[] {
  const one = (type: EntryType, name: string | undefined): Named[] => (name ? [{ type, name }] : []);
  const all = [
    ...entry.links,
    ...one("DA", "database" in entry ? entry.database : undefined),
    ...one("DS", "dataspace" in entry ? entry.dataspace : undefined),
    ...one("ST", "storagespace" in entry ? entry.storagespace : undefined),
    ...one("FIA", "master" in entry ? entry.master : undefined),
    ...(entry.type === "RE" ? [...one("FIA", entry.from.file), ...one("FIA", entry.to.file)] : []),
    ...("fields" in entry
      ? entry.fields.flatMap(({ rules = [] }) => rules.flatMap((rule) => one("VE", rule)))
      : []),
  ];
  return [...new Map(all.map((each) => [objectKey(each), each])).values()];
}

function summarize({ name, type, hash, path, text }: Text): Summary {
  try {
    const entry = readEntry(text, { name, type }, path);
    const fieldNames = "fields" in entry ? entry.fields.map((field) => field.name) : [];
    const { abstract, keywords, owners } = entry;
    return { name, type, hash, abstract, keywords, owners, names: namedBy(entry), fieldNames, fault: null };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      name,
      type,
      hash,
      abstract: "",
      keywords: [],
      owners: [],
      names: [],
      fieldNames: [],
      fault: error.message,
    };
  }
}

const MOST_REMEMBERED = 20_000;
const remembered = new LRUCache<string, Summary>({ max: MOST_REMEMBERED });

/** In the order given. Only the texts that this process has not seen are parsed. */
export async function summariesOf(
  dictionary: Dictionary,
  wanted: readonly Listed[] = dictionary.listed,
): Promise<Summary[]> {
  const surveyed = new Map((await dictionary.workspace?.survey())?.map(({ path, hash }) => [path, hash]));
  const keyOf = ({ path, hash }: Listed): string => `${hash ?? surveyed.get(path)} ${path}`;
  const found = new Map(wanted.map((each) => [each.path, remembered.get(keyOf(each))]));
  for await (const each of dictionary.texts(wanted.filter(({ path }) => !found.get(path)))) {
    const summary = summarize(each);
    found.set(each.path, summary);
    remembered.set(keyOf(each), summary);
  }
  return wanted.flatMap(({ path }) => found.get(path) ?? []);
}

export async function linkedFrom(dictionary: Dictionary, target: Named): Promise<Summary[]> {
  const key = objectKey(target);
  return (await summariesOf(dictionary)).filter(
    (each) => objectKey(each) !== key && each.names.some((named) => objectKey(named) === key),
  );
}
