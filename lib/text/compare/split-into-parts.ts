import type { ObjectType } from "@/lib/text/formats/object-types";
import { languageOf } from "@/lib/text/languages/languages";
import type { LineParts } from "@/lib/text/languages/line-parts";

export function splitIntoParts(lines: readonly string[], type: ObjectType | undefined): LineParts[] {
  const parts = languageOf(type)?.splitLines?.(lines) ?? lines.map((code): LineParts => ({ code }));
  // Prose has a header and line numbers, but a star in it starts no comment.
  if (type?.holds !== "prose") return parts;
  return parts.map(({ code, comment = "", ...rest }) => ({ ...rest, code: code + comment }));
}
