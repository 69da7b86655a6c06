import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PasswordForm } from "@/components/admin/access/password-form";
import { tryRead } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { ButtonLink } from "@/components/primitives/ui/button";
import { PageHeader } from "@/components/primitives/ui/page-header";

export const metadata: Metadata = { title: "Welcome" };

export default async function WelcomePage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await queryOf(props);
  const link = await tryRead("passwordLink.show", { token });
  if (!link.ok) {
    return (
      <>
        <PageHeader
          title={link.kind === "not-found" ? "This link no longer works" : "This link cannot be opened"}
        >
          {link.message}
        </PageHeader>
        <ButtonLink variant="primary" href="/sign-in">
          Sign in
        </ButtonLink>
      </>
    );
  }
  const { user } = link.data;
  return (
    <>
      <PageHeader title={user ? `Welcome, ${user}` : "Welcome to Paceline"}>
        {user ? "Choose your password." : "Create the administrator. You can add other people afterwards."}
      </PageHeader>
      <PasswordForm token={token} user={user} />
    </>
  );
}
