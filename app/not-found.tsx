import type { Metadata } from "next";
import type { ReactNode } from "react";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

export const metadata: Metadata = { title: "Not found" };

export default function NotFound(): ReactNode {
  return (
    <main className="px-4">
      <RefusalPage failure={{ kind: "not-found", message: "Paceline has no page at this address." }} />
    </main>
  );
}
