import type { ReactNode } from "react";
import type { PageQuery } from "@/components/primitives/site/page-input";
import { TextLink } from "@/components/primitives/ui/link";
import { Notice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";
import { type Measure, measures } from "@/lib/text/formats/measures";

/** Says which figure of the dashboard a list of events is narrowed to. The query has been accepted by now. */
export function MeasureNotice({
  query: { measure, application, from, until },
}: {
  query: PageQuery;
}): ReactNode {
  if (!measure) return null;
  return (
    <Notice>
      The events behind “{measures[measure as Measure].title}”{application && ` of ${application}`}
      {from && (
        <>
          {" "}
          from <Time at={from} exact />
        </>
      )}
      {until && (
        <>
          {" "}
          until <Time at={until} exact />
        </>
      )}
      .{" "}
      <TextLink href="/events" className="underline">
        Show all events
      </TextLink>
    </Notice>
  );
}
