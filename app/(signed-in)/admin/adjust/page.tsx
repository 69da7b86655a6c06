import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AdjustForm } from "@/components/admin/administration/adjust-form";

export const metadata: Metadata = { title: "Adjust after a move" };

export default function AdjustPage(): ReactNode {
  return <AdjustForm />;
}
