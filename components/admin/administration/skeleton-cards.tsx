"use client";

import type { ReactNode } from "react";
import type { Defaults } from "@/components/primitives/site/site";
import { TextArea } from "@/components/primitives/ui/fields";
import { DefaultsPart } from "./defaults-part";

const skeletons = [
  ["event", "Description of an event"],
  ["request", "Description of a request"],
  ["application", "Description of an application"],
  ["job", "Text of a job"],
] as const;

export function SkeletonCards({ defaults }: { defaults: Defaults }): ReactNode {
  return (
    <div className="grid gap-5 md:grid-cols-2">
      {skeletons.map(([kind, title]) => (
        <DefaultsPart
          key={kind}
          {...{ defaults, title }}
          part="skeletons"
          description="A form starts with this, and a command or deck that gives no text gets it."
          valuesOf={({ text }) => ({ [kind]: text(`skeletons.${kind}`) })}
          shown={
            defaults.skeletons[kind] ? (
              <pre className="text-xs/5 wrap-anywhere whitespace-pre-wrap">{defaults.skeletons[kind]}</pre>
            ) : (
              <p className="text-sm text-muted">None. Write the lines that each new one should start with.</p>
            )
          }
        >
          <TextArea
            name={`skeletons.${kind}`}
            label="Skeleton"
            rows={10}
            className="font-mono"
            defaultValue={defaults.skeletons[kind]}
          />
        </DefaultsPart>
      ))}
    </div>
  );
}
