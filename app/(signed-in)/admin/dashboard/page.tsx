import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Dashboard } from "@/components/admin/dashboard/dashboard";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";

export const metadata: Metadata = { title: "Dashboard" };

export default async function DashboardPage(props: PageProps): Promise<ReactNode> {
  return <Dashboard query={await queryOf(props)} />;
}
