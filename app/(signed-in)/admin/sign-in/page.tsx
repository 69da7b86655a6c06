import type { Metadata } from "next";
import type { ReactNode } from "react";
import { LiftLock, LinkAccount, UnlinkAccount } from "@/components/admin/access/sign-in-dialogs";
import { SearchedList } from "@/components/admin/administration/searched-list";
import { read, tryRead } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Badge } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";
import { Time } from "@/components/primitives/ui/time";

export const metadata: Metadata = { title: "Sign-in" };

export default async function SignInAdministrationPage(props: PageProps): Promise<ReactNode> {
  const locks = await tryRead("signIn.locks", {});
  if (!locks.ok) return <FailureNotice failure={locks} />;
  const { issuer, accounts } = await read("signIn.accounts", {});
  return (
    <>
      <Card title="Locked by wrong passwords">
        <Table
          label="Locks"
          rows={locks.data}
          rowKey={({ name }) => name}
          columns={[
            { title: "User or address", className: "font-medium", cell: ({ name }) => name },
            { title: "Wrong passwords", secondary: true, cell: ({ failures }) => failures },
            { title: "Until", cell: ({ until }) => <Time at={until} exact /> },
            {
              title: "Actions",
              untitled: true,
              className: "text-right",
              cell: ({ name }) => <LiftLock name={name} />,
            },
          ]}
          empty={<EmptyState title="Nobody is locked">The audit trail has each failed sign-in.</EmptyState>}
        />
      </Card>
      <div>
        <h2 className="font-semibold">Single sign-on</h2>
        <p className="text-sm wrap-anywhere text-muted">
          {issuer
            ? `The provider is ${issuer}.`
            : "There is no provider. The operator lists one as singleSignOn in config.json."}
        </p>
      </div>
      {(issuer || accounts.length > 0) && (
        <SearchedList
          noun="linked accounts"
          rows={accounts}
          search={(await queryOf(props)).search}
          textOf={({ subject }) => subject}
          add={issuer && <LinkAccount />}
          purpose="A new person gets a user at their first sign-in. Link those who have one already."
          columns={[
            {
              title: "Account ID",
              className: "wrap-anywhere",
              cell: (account) => (
                <>
                  {account.subject} {account.issuer !== issuer && <Badge tone="warn">Former provider</Badge>}
                </>
              ),
            },
            { title: "Linked", secondary: true, cell: ({ since }) => <Time at={since} /> },
            {
              title: "Actions",
              untitled: true,
              className: "text-right",
              cell: ({ name }) => <UnlinkAccount name={name} />,
            },
          ]}
        />
      )}
    </>
  );
}
