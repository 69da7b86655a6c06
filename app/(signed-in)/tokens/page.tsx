import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AddToken } from "@/components/admin/tokens/token-dialogs";
import { TokenList } from "@/components/admin/tokens/token-list";
import { read, tryRead } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { TextLink } from "@/components/primitives/ui/link";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

export const metadata: Metadata = { title: "API tokens" };

export default async function TokensPage(props: PageProps): Promise<ReactNode> {
  const tokens = await tryRead("token.list", {});
  if (!tokens.ok) return <RefusalPage failure={tokens} />;
  return (
    <>
      <PageHeader title="API tokens" actions={<TextLink href="/api-reference">API reference</TextLink>}>
        A token lets a script act as you, within its scopes and never beyond your rights.
      </PageHeader>
      <TokenList
        tokens={tokens.data}
        search={(await queryOf(props)).search}
        add={<AddToken rights={(await read("user.me", {})).rights} />}
        purpose="Make one for each pipeline, and for the command line's --server."
      />
    </>
  );
}
