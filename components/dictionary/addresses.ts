import { withQuery } from "@/components/primitives/site/addresses";
import type { PageQuery } from "@/components/primitives/site/page-input";
import type { Tab } from "@/components/primitives/ui/tabs";

/** Left out, they are the usual dictionary and DEVELOPMENT. */
export interface Where {
  application?: string;
  status?: string;
}

export function whereOf({ application, status }: PageQuery): Where {
  return { application, status };
}

export function dictionaryAddress(where: Where, page = ""): string {
  return withQuery(`/dictionary${page && `/${page}`}`, { ...where });
}

export function entryAddress(
  where: Where,
  { type, name }: { type: string; name: string },
  page = "",
): string {
  return dictionaryAddress(where, `entries/${type}/${encodeURIComponent(name)}${page && `/${page}`}`);
}

/** Each is a page under app/(signed-in)/dictionary/(lists). */
export const dictionaryTabs: Tab[] = [
  { label: "Entries", href: "/dictionary" },
  { label: "Incorporate", href: "/dictionary/incorporate" },
  { label: "Generated members", href: "/dictionary/members" },
  { label: "Active retrieval", href: "/dictionary/active" },
  { label: "Preprocess", href: "/dictionary/preprocess" },
  { label: "Generation defaults", href: "/dictionary/defaults" },
];
