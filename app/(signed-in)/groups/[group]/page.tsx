import type { Metadata } from "next";
import type { ReactNode } from "react";
import { tryRead } from "@/components/primitives/operations/read";
import { namesOf, type PageProps } from "@/components/primitives/site/page-input";
import { GroupView } from "@/components/release/event-groups/group-view";
import { RefusalPage } from "@/components/shell/frame/refusal-page";

export async function generateMetadata(props: PageProps<"group">): Promise<Metadata> {
  return { title: (await namesOf(props)).group };
}

export default async function GroupPage(props: PageProps<"group">): Promise<ReactNode> {
  const found = await tryRead("eventGroup.show", await namesOf(props));
  return found.ok ? (
    <GroupView first={found.data} />
  ) : (
    <RefusalPage failure={found} back={{ href: "/groups", label: "All group events" }} />
  );
}
