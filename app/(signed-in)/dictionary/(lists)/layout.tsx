import type { ReactNode } from "react";
import { DictionaryHeader } from "@/components/dictionary/dictionary-header";
import { read } from "@/components/primitives/operations/read";

export default async function DictionaryLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const applications = (await read("application.list", {}))
    .filter(({ kind }) => kind === "predict")
    .map(({ name }) => name);
  const statuses = (await read("status.list", {})).filter(({ type }) =>
    ["development", "maintenance", "test", "production", "control"].includes(type),
  );
  return (
    <>
      <DictionaryHeader
        applications={[...new Set(["DICTIONARY", ...applications])]}
        statuses={applications.length > 0 ? statuses.map(({ name }) => name) : []}
        editable={(await read("user.me", {})).may.events === "modify"}
      />
      {children}
    </>
  );
}
