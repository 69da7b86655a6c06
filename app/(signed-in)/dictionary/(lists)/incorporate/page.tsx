import type { Metadata } from "next";
import type { ReactNode } from "react";
import { whereOf } from "@/components/dictionary/addresses";
import { IncorporatePanel } from "@/components/dictionary/incorporate-panel";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { readers } from "@/lib/text/definitions/readers";

export const metadata: Metadata = { title: "Incorporate and compare" };

export default async function IncorporatePage(props: PageProps): Promise<ReactNode> {
  const where = whereOf(await queryOf(props));
  return (
    <IncorporatePanel
      key={JSON.stringify(where)}
      where={where}
      kinds={readers.map(({ kind, label }) => [kind, label] as const)}
    />
  );
}
