import type { ReactNode } from "react";
import type { EventDetails } from "@/components/primitives/operations/views";
import { commitLabels } from "@/lib/text/formats/git-names";

/** The commit that the event takes its files from, and those that it has made. */
export function Commits({ commits }: Pick<EventDetails, "commits">): ReactNode {
  if (commits.length === 0) return null;
  return (
    <ul aria-label="Commits" className="flex flex-col gap-1 text-sm">
      {commits.map(({ purpose, location, commit }) => (
        <li key={`${purpose} ${commit}`} className="wrap-anywhere">
          {commitLabels[purpose]}{" "}
          <code title={commit} className="text-xs">
            {commit.slice(0, 12)}
          </code>{" "}
          <span className="text-muted">in {location}</span>
        </li>
      ))}
    </ul>
  );
}
