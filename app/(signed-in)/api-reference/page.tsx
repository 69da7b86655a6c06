import type { Metadata } from "next";
import type { ReactNode } from "react";
import { readEntries } from "@/components/admin/api-reference/read-document";
import { RouteEntry } from "@/components/admin/api-reference/route-entry";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Card } from "@/components/primitives/ui/card";
import { DownloadLink } from "@/components/primitives/ui/download-link";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FilterBar, SearchFilter } from "@/components/primitives/ui/filters";
import { TextLink } from "@/components/primitives/ui/link";
import { PageHeader } from "@/components/primitives/ui/page-header";
import type { Failure } from "@/lib/web/gateway";

export const metadata: Metadata = { title: "API reference" };

/** The tag of the routes that exist only for the pages. They come last. */
const FOR_PAGES = "pages";

const rules = {
  Tokens: "Send “Authorization: Bearer TOKEN”. The badge on each route is the scope that it needs.",
  Input: "A GET takes its fields in the query, with lists and objects as JSON. A POST takes a JSON object.",
  Paging: "Give offset and limit. X-Total-Count has the total, and Link the next page.",
  Retries: "Give a change an Idempotency-Key. A repeat gets the first answer, and does nothing.",
  Refusals: "Decide by a problem's code, such as no-event. Its detail is for people, and may change.",
};

/** A problem's `type` leads to its row here. */
const problems: Record<Failure["kind"], string> = {
  invalid: "400, 413, 415, 422. The input is wrong, or its key was used for another.",
  unauthenticated: "401. The token is missing, unknown, expired or revoked.",
  forbidden: "403. A right, a scope, a path or an exit does not allow it.",
  "not-found": "404. There is no such route or name.",
  conflict: "409. It cannot be done as things stand.",
  fault: "500. A mistake of Paceline's own, which it has logged.",
  unavailable: "503, 429. The database, a location or a host does not answer.",
};

function Terms({ title, terms }: { title: string; terms: Record<string, string> }): ReactNode {
  return (
    <Card title={title} padded>
      <dl className="grid gap-x-4 gap-y-1 text-sm sm:grid-cols-[auto_1fr]">
        {Object.entries(terms).flatMap(([term, meaning]) => [
          <dt key={term} id={term} className="font-medium">
            {term}
          </dt>,
          <dd key={meaning} className="text-muted">
            {meaning}
          </dd>,
        ])}
      </dl>
    </Card>
  );
}

export default async function ApiReferencePage(props: PageProps): Promise<ReactNode> {
  const { search = "" } = await queryOf(props);
  const found = (await readEntries()).filter(({ id, path, summary }) =>
    `${id} ${path} ${summary}`.toLowerCase().includes(search.trim().toLowerCase()),
  );
  const subjects = [...new Set(found.map(({ subject }) => subject))].sort(
    (a, b) => Number(a === FOR_PAGES) - Number(b === FOR_PAGES) || (a < b ? -1 : 1),
  );
  return (
    <>
      <PageHeader
        title="API reference"
        actions={<DownloadLink href="/api/v1/openapi.json">OpenAPI document</DownloadLink>}
      >
        All that the pages do, a script can do with a <TextLink href="/tokens">token</TextLink>.
      </PageHeader>
      <div className="grid gap-4 lg:grid-cols-2">
        <Terms title="Requests" terms={rules} />
        <Terms title="Errors, as problem details" terms={problems} />
      </div>
      <FilterBar>
        <SearchFilter label="Search routes" />
      </FilterBar>
      {subjects.map((subject) => (
        <Card
          key={subject}
          title={subject === FOR_PAGES ? "Only for the pages: a script should not need these" : subject}
        >
          {found
            .filter((entry) => entry.subject === subject)
            .map((entry) => (
              <RouteEntry key={entry.id} entry={entry} open={found.length === 1} />
            ))}
        </Card>
      ))}
      {found.length === 0 && (
        <EmptyState title="No route matches">
          Try a subject such as “event”, or a verb such as “submit”.
        </EmptyState>
      )}
    </>
  );
}
