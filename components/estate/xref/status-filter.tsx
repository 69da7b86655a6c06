import type { ReactNode } from "react";
import { tryRead } from "@/components/primitives/operations/read";
import { SelectFilter } from "@/components/primitives/ui/filters";

/** `?status=`: among whose objects the references resolve. */
export async function StatusFilter({ application }: { application: string }): Promise<ReactNode> {
  const shown = await tryRead("application.show", { application });
  const linked = shown.ok ? shown.data.statuses.filter(({ link }) => link).map(({ name }) => name) : [];
  return (
    <SelectFilter
      label="Status"
      name="status"
      usual="CONTROL"
      choices={[["CONTROL", "Latest (CONTROL)"], ...linked]}
    />
  );
}
