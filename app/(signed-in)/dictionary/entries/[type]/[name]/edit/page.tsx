import type { Metadata } from "next";
import type { ReactNode } from "react";
import { dictionaryAddress, entryAddress, whereOf } from "@/components/dictionary/addresses";
import { EntryEditor } from "@/components/dictionary/entry-editor";
import { tryRead } from "@/components/primitives/operations/read";
import { namesOf, type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { PageHeader } from "@/components/primitives/ui/page-header";

export const metadata: Metadata = { title: "Edit an entry" };

export default async function EditEntryPage(props: PageProps<"type" | "name">): Promise<ReactNode> {
  const where = whereOf(await queryOf(props));
  const found = await tryRead("dictionary.show", { ...where, ...(await namesOf(props)) });
  if (!found.ok) return <FailureNotice failure={found} />;
  const { entry, hash } = found.data;
  return (
    <>
      <PageHeader
        title={`Edit ${entry.name}`}
        trail={[
          { label: "Dictionary", href: dictionaryAddress(where) },
          { label: entry.name, href: entryAddress(where, entry) },
        ]}
      />
      <EntryEditor where={where} type={entry.type} opened={{ entry, hash }} />
    </>
  );
}
