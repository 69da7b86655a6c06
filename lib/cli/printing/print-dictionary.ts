import type { OutputOf } from "@/lib/assembly/operations/registry";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { attributeFacts } from "@/lib/text/definitions/attributes";
import { describeField } from "@/lib/text/definitions/describe-field";
import { formatAndLength } from "@/lib/text/definitions/field";
import { facts, sections, table } from "@/lib/text/formats/printing";

export function printEntry({
  entry,
  fields,
  recordLength,
  names,
  namedBy,
}: OutputOf<"dictionary.show">): string {
  const listed = (all: { name: string; type: string }[]): string =>
    all.map(({ name, type }) => `${name} (${type})`).join(", ");
  const about = {
    [objectType(entry.type).label]: entry.name,
    Abstract: entry.abstract,
    ...attributeFacts(entry),
    "Record length": recordLength,
    Keywords: entry.keywords.join(", "),
    Owners: entry.owners.join(", "),
    "Links to": listed(names),
    "Linked from": listed(namedBy),
  };
  return sections(
    facts(about),
    entry.description,
    recordLength !== null &&
      table(
        fields,
        {
          LEVEL: (each) => each.level,
          NAME: (each) => each.name,
          SHORT: (each) => each.shortName,
          FORMAT: formatAndLength,
          OFFSET: (each) => each.offset,
          BYTES: (each) => each.size,
          NOTES: describeField,
        },
        "No fields.",
      ),
  );
}
