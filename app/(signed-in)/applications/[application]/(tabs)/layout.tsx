import { Lock } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { HiddenNotice } from "@/components/admin/access/hidden-notice";
import { applicationTabs } from "@/components/admin/applications/application-tabs";
import { tryRead } from "@/components/primitives/operations/read";
import { eventAddress } from "@/components/primitives/site/addresses";
import { namesOf, type PageProps } from "@/components/primitives/site/page-input";
import { Badge } from "@/components/primitives/ui/badge";
import { Link } from "@/components/primitives/ui/link";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { Tabs } from "@/components/primitives/ui/tabs";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

type Props = Pick<PageProps<"application">, "params">;

export async function generateMetadata(props: Props): Promise<Metadata> {
  const { application } = await namesOf(props);
  return { title: { template: `%s · ${application} · Paceline`, default: application } };
}

export default async function ApplicationLayout(props: Props & { children: ReactNode }): Promise<ReactNode> {
  const found = await tryRead("application.show", await namesOf(props));
  if (!found.ok)
    return <RefusalPage failure={found} back={{ href: "/applications", label: "All applications" }} />;
  const { name, title, lockedBy } = found.data;
  return (
    <>
      <div className="flex flex-col gap-2">
        <PageHeader
          title={name}
          trail={[{ label: "Applications", href: "/applications" }]}
          badges={
            lockedBy && (
              <Link href={eventAddress(lockedBy)}>
                <Badge tone="warn">
                  <Lock /> Locked by {lockedBy}
                </Badge>
              </Link>
            )
          }
        >
          {title}
        </PageHeader>
        <Tabs label="Application" tabs={applicationTabs(name)} />
      </div>
      <HiddenNotice kinds={["links", "paths", "events", "versions"]} />
      {props.children}
    </>
  );
}
