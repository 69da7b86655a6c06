import { attributesOf, attributeValue } from "@/lib/text/definitions/attributes";
import { type Entry, type EntryType, fileTypes } from "@/lib/text/definitions/entry";
import type { Field } from "@/lib/text/definitions/field";

/** An entry while it is being edited: all but its fields as they are typed. */
export interface EntryDraft {
  /** Of the text that was opened. Null for a new entry. */
  hash: string | null;
  texts: Record<string, string>;
  fields: Field[] | undefined;
}

export function draftOf(type: EntryType, entry: Partial<Entry>, hash: string | null): EntryDraft {
  const attributes = attributesOf(type).map(({ key, kind }) => [
    key,
    [attributeValue(entry, key) ?? []].flat().join(kind === "lines" ? "\n" : " "),
  ]);
  const { name = "", abstract = "", description = "", keywords = [], owners = [], links = [] } = entry;
  return {
    hash,
    texts: {
      name,
      abstract,
      description,
      keywords: keywords.join(" "),
      owners: owners.join(" "),
      links: links.map((link) => `${link.type}:${link.name}`).join(" "),
      ...Object.fromEntries(attributes),
    },
    fields: fileTypes.some((each) => each === type)
      ? ((entry as { fields?: Field[] }).fields ?? [])
      : undefined,
  };
}

/** The operation checks it. Whatever the form has no control for is kept from `opened`. */
export function entryOf(type: EntryType, opened: Partial<Entry>, { texts, fields }: EntryDraft): Entry {
  const names = (key: string): string[] => texts[key]?.match(/[^\s,]+/g) ?? [];
  const { name, abstract, description } = texts;
  const links = names("links").map((link) => ({
    type: link.split(":")[0]?.toUpperCase(),
    name: link.split(":")[1] ?? "",
  }));
  const values: Record<string, unknown> = {
    ...opened,
    type,
    name,
    abstract,
    description,
    keywords: names("keywords"),
    owners: names("owners"),
    links,
    ...(fields && { fields }),
  };
  for (const { key, kind } of attributesOf(type)) {
    const text = texts[key] ?? "";
    const value =
      kind === "names"
        ? names(key)
        : kind === "lines"
          ? text.split("\n").filter(Boolean)
          : kind === "flag"
            ? text === "true"
            : text.trim() === ""
              ? undefined
              : kind === "number"
                ? Number(text)
                : text;
    const [outer = key, inner] = key.split(".");
    values[outer] = inner ? { ...(values[outer] as object), [inner]: value } : value;
  }
  return values as Entry;
}
