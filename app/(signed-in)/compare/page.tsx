import { GitCompareArrows } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { CompareForm } from "@/components/estate/compare/compare-form";
import { comparisonOf, isOfObjects } from "@/components/estate/compare/compare-query";
import { ListComparison, listInputOf } from "@/components/estate/compare/list-comparison";
import { ObjectComparison } from "@/components/estate/compare/object-comparison";
import { read, tryRead } from "@/components/primitives/operations/read";
import { type PageProps, type PageQuery, pagingOf, queryOf } from "@/components/primitives/site/page-input";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { PageHeader } from "@/components/primitives/ui/page-header";
import type { Failure } from "@/lib/web/gateway";

export const metadata: Metadata = { title: "Compare" };

async function answerTo(query: PageQuery): Promise<{ result?: ReactNode; failure?: Failure }> {
  const comparison = comparisonOf(query);
  if (!comparison) {
    const result = (
      <EmptyState icon={<GitCompareArrows />} title="Choose two sides">
        Name an object to see its diff. Leave it empty, or give a range such as ORD*, to compare lists.
      </EmptyState>
    );
    return { result };
  }
  if (!isOfObjects(comparison)) {
    const lists = await tryRead("compare.lists", { ...listInputOf(comparison, query), ...pagingOf(query) });
    return lists.ok
      ? { result: <ListComparison lists={lists.data} comparison={comparison} query={query} /> }
      : { failure: lists };
  }
  const asked = await tryRead("compare.objects", { ...comparison, messages: query.messages });
  // A bad range of messages must not take away the field in which it is mended.
  const objects =
    !asked.ok && asked.field === "messages" ? await tryRead("compare.objects", comparison) : asked;
  return {
    result: objects.ok && <ObjectComparison objects={objects.data} comparison={comparison} query={query} />,
    failure: asked.ok ? undefined : asked,
  };
}

export default async function ComparePage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const applications = (await read("application.list", {})).map(({ name }) => name);
  const statuses = (await read("status.list", {})).map(({ name }) => name);
  const { result, failure } = await answerTo(query);
  const { ignore, show, search, page, messages, ...question } = query;
  return (
    <>
      <PageHeader title="Compare" />
      <Card padded>
        <CompareForm key={JSON.stringify(question)} {...{ query, failure, applications, statuses }} />
      </Card>
      {result}
    </>
  );
}
