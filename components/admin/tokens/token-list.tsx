import type { ReactNode } from "react";
import { SearchedList } from "@/components/admin/administration/searched-list";
import { Badge } from "@/components/primitives/ui/badge";
import type { Column } from "@/components/primitives/ui/table";
import { Time } from "@/components/primitives/ui/time";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { RevokeToken } from "./token-dialogs";

type Token = OutputOf<"token.list">[number];

interface Props {
  tokens: Token[];
  search: string | undefined;
  /** They are of several users. */
  withUsers?: boolean;
  add?: ReactNode;
  purpose: string;
}

const userColumn: Column<Token> = { title: "User", cell: ({ user }) => user };

const columns: Column<Token>[] = [
  { title: "Scopes", cell: ({ scopes }) => scopes.join(", ") },
  {
    title: "State",
    cell: ({ state, revokedBy }) => (
      <>
        <Badge tone={({ active: "good", expired: "warn", revoked: "neutral" } as const)[state]}>
          {state}
        </Badge>
        {revokedBy && <span className="ml-2 text-muted max-md:hidden">by {revokedBy}</span>}
      </>
    ),
  },
  {
    title: "Expires",
    secondary: true,
    cell: ({ expiresAt, revokedAt }) => !revokedAt && <Time at={expiresAt} exact />,
  },
  { title: "Last used", secondary: true, cell: ({ usedAt }) => (usedAt ? <Time at={usedAt} /> : "Never") },
  {
    title: "Actions",
    untitled: true,
    className: "text-right",
    cell: ({ name, user, revokedAt }) => !revokedAt && <RevokeToken name={name} user={user} />,
  },
];

export function TokenList({ tokens, withUsers, add, ...list }: Props): ReactNode {
  return (
    <SearchedList
      {...list}
      noun="tokens"
      rows={tokens}
      rowKey={({ id }) => id}
      textOf={({ user, state, scopes }) => [user, state, ...scopes].join(" ")}
      add={add}
      columns={withUsers ? [userColumn, ...columns] : columns}
    />
  );
}
