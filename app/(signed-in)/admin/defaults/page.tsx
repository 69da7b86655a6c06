import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DefaultsCards } from "@/components/admin/administration/defaults-cards";
import { read } from "@/components/primitives/operations/read";
import { TextLink } from "@/components/primitives/ui/link";

export const metadata: Metadata = { title: "Defaults" };

export default async function DefaultsPage(): Promise<ReactNode> {
  return (
    <>
      <p className="text-sm text-muted [&_a]:underline">
        These hold for what is added afterwards. Existing paths are changed together under{" "}
        <TextLink href="/admin/paths">Paths</TextLink>, and the default profile is under{" "}
        <TextLink href="/admin">Users</TextLink>.
      </p>
      <DefaultsCards defaults={await read("defaults.show", {})} />
    </>
  );
}
