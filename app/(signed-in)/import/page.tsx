import type { Metadata } from "next";
import type { ReactNode } from "react";
import { read } from "@/components/primitives/operations/read";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { ImportForm } from "@/components/release/imports/import-form";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

export const metadata: Metadata = { title: "Import" };

export default async function ImportPage(): Promise<ReactNode> {
  if (!(await read("user.me", {})).rights.includes("administer"))
    return (
      <RefusalPage
        failure={{
          kind: "forbidden",
          message: "Importing needs the administer right. Ask an administrator.",
        }}
      />
    );
  return (
    <div className="mx-auto flex w-full max-w-3xl flex-col gap-5">
      <PageHeader title="Import an application" trail={[{ label: "Applications", href: "/applications" }]}>
        Each object becomes version 1, byte for byte. Your own files are not changed.
      </PageHeader>
      <ImportForm />
    </div>
  );
}
