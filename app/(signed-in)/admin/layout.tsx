import { headers } from "next/headers";
import type { ReactNode } from "react";
import { AdministrationNav } from "@/components/admin/administration/administration-nav";
import { read } from "@/components/primitives/operations/read";
import { ADDRESS_HEADER } from "@/components/primitives/site/addresses";
import { administrationGroups, administrationTabsFor } from "@/components/primitives/site/sections";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

export default async function AdministrationLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  const me = await read("user.me", {});
  const tabs = administrationTabsFor(me);
  const [path] = ((await headers()).get(ADDRESS_HEADER) ?? "").split("?");
  if (!me.rights.includes("administer") && !tabs.some(({ href }) => href === path))
    return (
      <RefusalPage
        failure={{
          kind: "forbidden",
          message: "These pages need the administer right. Ask an administrator.",
        }}
      />
    );
  const groups = Object.entries(administrationGroups)
    .map(([title, all]): [string, typeof tabs] => [title, all.filter((tab) => tabs.includes(tab))])
    .filter(([, shown]) => shown.length > 0);
  return (
    <>
      <PageHeader title="Administration" />
      <div className="grid grid-cols-1 items-start gap-x-8 gap-y-5 lg:grid-cols-[11rem_minmax(0,1fr)]">
        <AdministrationNav groups={groups} />
        <div className="flex min-w-0 flex-col gap-5">{children}</div>
      </div>
    </>
  );
}
