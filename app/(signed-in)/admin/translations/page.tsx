import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SearchedList } from "@/components/admin/administration/searched-list";
import { TranslationActions, TranslationDialog } from "@/components/admin/administration/translation-dialogs";
import { read } from "@/components/primitives/operations/read";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { TextLink } from "@/components/primitives/ui/link";
import { Description } from "@/components/shared/fields/described-fields";
import { formatEntry } from "@/lib/text/formats/translation-entries";

const SHOWN_ENTRIES = 5;

export const metadata: Metadata = { title: "File translation" };

export default async function TranslationsPage(props: PageProps): Promise<ReactNode> {
  return (
    <SearchedList
      noun="tables"
      rows={await read("translation.list", {})}
      search={(await queryOf(props)).search}
      textOf={({ description, keywords, entries, links }) =>
        [description, ...keywords, ...entries.map(formatEntry), ...links.flatMap(Object.values)].join(" ")
      }
      add={<TranslationDialog />}
      purpose="A file translation table (FTT) gives DDMs the DBID and FNR that a status's own database has."
      columns={[
        {
          title: "Entries",
          cell: ({ entries }) => (
            <>
              <pre className="text-xs/5">{entries.slice(0, SHOWN_ENTRIES).map(formatEntry).join("\n")}</pre>
              <span className="text-xs text-muted">
                {entries.length === 0 && "None"}
                {entries.length > SHOWN_ENTRIES && `and ${entries.length - SHOWN_ENTRIES} more`}
              </span>
            </>
          ),
        },
        {
          title: "Used by",
          secondary: true,
          cell: ({ links }) =>
            links.map(({ application, status }) => (
              <div key={`${application} ${status}`}>
                <TextLink href={applicationAddress(application, "settings")}>
                  {application} in {status}
                </TextLink>
              </div>
            )),
        },
        { title: "Description", secondary: true, cell: (table) => <Description of={table} /> },
        {
          title: "Actions",
          untitled: true,
          cell: (table) => (
            <div className="flex justify-end gap-2">
              <TranslationDialog table={table} />
              <TranslationActions table={table.name} />
            </div>
          ),
        },
      ]}
    />
  );
}
