import type { Metadata } from "next";
import type { ReactNode } from "react";
import { read } from "@/components/primitives/operations/read";
import { Freezes } from "@/components/release/production/freezes";

export const metadata: Metadata = { title: "Freezes" };

export default async function FreezesPage(): Promise<ReactNode> {
  return <Freezes freezes={await read("freeze.list", {})} editable />;
}
