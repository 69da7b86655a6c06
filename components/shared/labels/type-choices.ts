import { siteTypes } from "@/components/primitives/site/site-types";
import type { Choices } from "@/components/primitives/ui/fields";

export function typeChoices(): Choices {
  return [
    ["", "All types"],
    ...siteTypes().all.map(({ code, label }) => [code, `${label} (${code})`] as const),
  ];
}
