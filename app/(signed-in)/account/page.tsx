import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ChangePasswordForm } from "@/components/admin/access/password-form";
import { read } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Card } from "@/components/primitives/ui/card";
import { Notice } from "@/components/primitives/ui/notice";
import { PageHeader } from "@/components/primitives/ui/page-header";

export const metadata: Metadata = { title: "Password" };

export default async function AccountPage(props: PageProps): Promise<ReactNode> {
  const { name, hasPassword } = await read("user.me", {});
  const { changed } = await queryOf(props);
  return (
    <div className="mx-auto flex w-full max-w-md flex-col gap-4">
      <PageHeader title={`Password of ${name}`}>
        {hasPassword
          ? "Changing it signs you out everywhere else. Your API tokens stay."
          : "You use single sign-on and have no password here. Change it at your provider."}
      </PageHeader>
      {changed && <Notice tone="good">Your password is changed.</Notice>}
      {hasPassword && (
        <Card padded>
          <ChangePasswordForm key={changed} user={name} />
        </Card>
      )}
    </div>
  );
}
