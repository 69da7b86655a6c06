import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { SignInForm } from "@/components/admin/access/sign-in-form";
import { read } from "@/components/primitives/operations/read";
import { localAddress, withQuery } from "@/components/primitives/site/addresses";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { buttonClass } from "@/components/primitives/ui/button";
import { Notice } from "@/components/primitives/ui/notice";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { gateway } from "@/lib/web/gateway";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage(props: PageProps): Promise<ReactNode> {
  const { next, refused } = await queryOf(props);
  const { awaitsAdministrator } = await read("setup.show", {});
  const offer = await gateway().signOnOffer(await headers());
  return (
    <>
      <PageHeader title="Sign in" />
      {awaitsAdministrator && (
        <Notice title="There is no administrator yet">
          Open the one-time link that Paceline printed in its terminal when it started. If that is lost, start
          Paceline again and it prints a new one.
        </Notice>
      )}
      {refused && offer?.refusal && <Notice tone="bad">{offer.refusal}</Notice>}
      {offer && (
        <>
          {/* A plain link, since the router must neither fetch it ahead nor follow it to another site. */}
          <a href={withQuery(offer.address, { next })} className={buttonClass()}>
            Sign in with {offer.label}
          </a>
          <p className="text-center text-sm text-muted">or with a password</p>
        </>
      )}
      <SignInForm next={localAddress(next)} />
    </>
  );
}
