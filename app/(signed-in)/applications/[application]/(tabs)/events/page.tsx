import type { Metadata } from "next";
import type { ReactNode } from "react";
import { namesOf, type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { EventList } from "@/components/release/events/event-list";

export const metadata: Metadata = { title: "Events" };

export default async function ApplicationEventsPage(props: PageProps<"application">): Promise<ReactNode> {
  return <EventList application={(await namesOf(props)).application} query={await queryOf(props)} />;
}
