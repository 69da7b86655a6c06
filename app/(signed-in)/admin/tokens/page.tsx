import type { Metadata } from "next";
import type { ReactNode } from "react";
import { TokenList } from "@/components/admin/tokens/token-list";
import { tryRead } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { FailureNotice } from "@/components/primitives/ui/notice";

export const metadata: Metadata = { title: "Tokens" };

export default async function AllTokensPage(props: PageProps): Promise<ReactNode> {
  const tokens = await tryRead("token.list", { all: true });
  if (!tokens.ok) return <FailureNotice failure={tokens} />;
  return (
    <TokenList
      withUsers
      tokens={tokens.data}
      search={(await queryOf(props)).search}
      purpose="Each user makes their own, under “API tokens” in their menu. You can revoke any of them here."
    />
  );
}
