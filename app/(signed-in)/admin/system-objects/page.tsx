import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SystemObjectsForm } from "@/components/estate/xref/system-objects-form";
import { read } from "@/components/primitives/operations/read";
import { Card } from "@/components/primitives/ui/card";

export const metadata: Metadata = { title: "System objects" };

export default async function SystemObjectsPage(): Promise<ReactNode> {
  return (
    <Card
      title="System objects"
      note="The platform supplies these, so their absence from an application raises no finding."
      padded
    >
      <SystemObjectsForm {...await read("systemObject.list", {})} />
    </Card>
  );
}
