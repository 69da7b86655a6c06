import { usePathname, useRouter, useSearchParams } from "next/navigation";
import { withQuery } from "@/components/primitives/site/addresses";

type Changes = Record<string, string | number | undefined>;

interface QueryString {
  get(name: string): string;
  /** This page's address with these changes. Any change leads to the first page, unless it names another. */
  addressWith(changes: Changes): string;
  set(changes: Changes): void;
}

/** Filters live in the address, so that a view can be linked to and survives a reload. */
export function useQueryString(): QueryString {
  const router = useRouter();
  const path = usePathname();
  const query = useSearchParams();
  const addressWith = (changes: Changes, from: URLSearchParams = query): string =>
    withQuery(path, { ...Object.fromEntries(from), page: undefined, ...changes });
  return {
    get: (name) => query.get(name) ?? "",
    addressWith,
    // A search is set after a pause, by which time another filter may have changed.
    set: (changes) =>
      router.replace(addressWith(changes, new URLSearchParams(location.search)), { scroll: false }),
  };
}
