import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SkeletonCards } from "@/components/admin/administration/skeleton-cards";
import { read } from "@/components/primitives/operations/read";

export const metadata: Metadata = { title: "Description skeletons" };

export default async function SkeletonsPage(): Promise<ReactNode> {
  return <SkeletonCards defaults={await read("defaults.show", {})} />;
}
