import type { Choices } from "@/components/primitives/ui/fields";
import { allObjectTypes } from "@/lib/text/formats/object-types";

export function typeChoices(): Choices {
  return [
    ["", "All types"],
    ...allObjectTypes().map(({ code, label }) => [code, `${label} (${code})`] as const),
  ];
}
