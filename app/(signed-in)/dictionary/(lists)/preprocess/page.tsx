import type { Metadata } from "next";
import type { ReactNode } from "react";
import { whereOf } from "@/components/dictionary/addresses";
import { PreprocessPanel } from "@/components/dictionary/preprocess-panel";
import { read } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";

export const metadata: Metadata = { title: "Preprocess" };

export default async function PreprocessPage(props: PageProps): Promise<ReactNode> {
  const applications = (await read("application.list", {}))
    .filter(({ kind }) => kind !== "predict")
    .map(({ name }) => name);
  return <PreprocessPanel where={whereOf(await queryOf(props))} applications={applications} />;
}
