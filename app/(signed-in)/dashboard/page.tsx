import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Dashboard } from "@/components/admin/dashboard/dashboard";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { PageHeader } from "@/components/primitives/ui/page-header";

export const metadata: Metadata = { title: "Dashboard" };

/** For everybody, of the applications that they may see. */
export default async function OwnDashboardPage(props: PageProps): Promise<ReactNode> {
  return (
    <>
      <PageHeader title="Dashboard" />
      <Dashboard query={await queryOf(props)} />
    </>
  );
}
