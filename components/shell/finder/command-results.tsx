import type { ReactNode } from "react";
import { eventAddress } from "@/components/primitives/site/addresses";
import { TextLink } from "@/components/primitives/ui/link";
import { Notice } from "@/components/primitives/ui/notice";
import type { CommandResult } from "@/lib/assembly/commands/run-deck";

export function CommandResults({
  results,
  close,
}: {
  results: CommandResult[];
  close: () => void;
}): ReactNode {
  return results.map(({ line, event, state, notes, output, workFile }) => (
    <div key={line} className="mb-1.5">
      <Notice tone="good">
        {event === undefined ? (
          <p>{state}.</p>
        ) : (
          <p>
            <TextLink href={eventAddress(event)} onClick={close}>
              {event}
            </TextLink>{" "}
            is {state}.
          </p>
        )}
        {(output ?? workFile) && (
          <pre
            role="group"
            aria-label="Output"
            tabIndex={0}
            className="my-1 max-h-64 overflow-auto font-mono text-xs/5"
          >
            {(output ?? workFile)?.join("\n")}
          </pre>
        )}
        {notes.join("\n")}
      </Notice>
    </div>
  ));
}
