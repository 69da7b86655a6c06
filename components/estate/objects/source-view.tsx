"use client";

import type { ReactNode } from "react";
import type { SourceText } from "@/components/primitives/operations/views";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { splitLines } from "@/lib/text/compare/align-lines";
import { LinkedLine } from "./linked-line";

/**
 * A source as plain text. #L12 in the address scrolls to line 12 and marks it. As a client component it is sent as its
 * text, which costs the server far less than an element for each line.
 */
export function SourceView({ source }: { source: SourceText }): ReactNode {
  if (source.text === null)
    return <EmptyState title="Not shown here">This is binary or very large. Download it instead.</EmptyState>;
  if (source.text === "") return <EmptyState title="This file is empty" />;
  return (
    <div role="group" aria-label="Source" tabIndex={0} className="source">
      <div>
        {splitLines(source.text).map((line, at) => (
          <div key={at} id={`L${at + 1}`}>
            {/* The keyboard would otherwise have to pass every line to leave the source. */}
            <a href={`#L${at + 1}`} tabIndex={-1}>
              {at + 1}
            </a>
            {line}
          </div>
        ))}
      </div>
      <LinkedLine key={source.hash} />
    </div>
  );
}
