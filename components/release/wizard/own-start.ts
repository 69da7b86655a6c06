import { read, tryRead } from "@/components/primitives/operations/read";
import { applicationAddress, withQuery } from "@/components/primitives/site/addresses";
import type { PageQuery } from "@/components/primitives/site/page-input";

/** The wizard picks among what an origin holds. An event that picks among something else starts on its own page. */
export async function ownStart({ application, from, to, event }: PageQuery): Promise<string | undefined> {
  if (event || !application || !from || !to) return undefined;
  if (to === "ARCHIVE") return applicationAddress(application, "archive");
  if (from === "ARCHIVE" && to === "CONTROL")
    return applicationAddress(application, "archive", { view: "archived" });
  const statuses = await read("status.list", {});
  const typeOf = (status: string): string | undefined => statuses.find(({ name }) => name === status)?.type;
  const shown = await tryRead("application.show", { application });
  const includes =
    shown.ok &&
    shown.data.paths.some(
      (path) => path.from === from && path.to === to && path.defaults.transfer === "include",
    );
  return includes || (typeOf(from) === "external" && typeOf(to) !== "retire")
    ? withQuery("/load", { application, from, to })
    : undefined;
}
