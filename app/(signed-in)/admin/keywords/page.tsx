import type { Metadata } from "next";
import type { ReactNode } from "react";
import { KeywordDialog } from "@/components/admin/administration/keyword-dialog";
import { SearchedList } from "@/components/admin/administration/searched-list";
import { NamedActions } from "@/components/estate/selections/named-actions";
import { read } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { listSome } from "@/lib/text/refusal";

export const metadata: Metadata = { title: "Keywords" };

export default async function KeywordsPage(props: PageProps): Promise<ReactNode> {
  return (
    <SearchedList
      noun="keywords"
      rows={await read("keyword.list", {})}
      search={(await queryOf(props)).search}
      textOf={({ description, usedBy }) => [description, ...usedBy].join(" ")}
      add={<KeywordDialog />}
      purpose="A keyword groups applications, statuses, links, paths, tables and jobs. Ctrl-K finds them by it."
      columns={[
        { title: "Description", secondary: true, cell: ({ description }) => description },
        { title: "Used by", className: "text-muted", cell: ({ usedBy }) => listSome(usedBy) || "Nothing" },
        {
          title: "Actions",
          untitled: true,
          cell: (keyword) => (
            <div className="flex justify-end gap-2">
              <KeywordDialog keyword={keyword} />
              <NamedActions of="keyword" name={keyword.name} />
            </div>
          ),
        },
      ]}
    />
  );
}
