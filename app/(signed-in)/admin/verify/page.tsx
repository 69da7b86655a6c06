import type { Metadata } from "next";
import type { ReactNode } from "react";
import { Verification } from "@/components/admin/administration/verification";
import { tryRead } from "@/components/primitives/operations/read";
import { FailureNotice } from "@/components/primitives/ui/notice";

export const metadata: Metadata = { title: "Verify" };

export default async function VerifyPage(): Promise<ReactNode> {
  const found = await tryRead("audit.head", {});
  return found.ok ? <Verification head={found.data.head} /> : <FailureNotice failure={found} />;
}
