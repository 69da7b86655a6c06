"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { objectAddress } from "@/components/primitives/site/addresses";
import { ActionButton } from "@/components/primitives/ui/action-button";
import { Badge } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import { Facts } from "@/components/primitives/ui/facts";
import { Term } from "@/components/primitives/ui/fields";
import { TextLink } from "@/components/primitives/ui/link";
import { FailureNotice, Notice } from "@/components/primitives/ui/notice";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import type { Where } from "./addresses";

interface Props {
  where: Where;
  program: OutputOf<"dictionary.entryPoints">;
  editable: boolean;
}

export function ImplementationCard({ where, program, editable }: Props): ReactNode {
  const { name, implementation: code, entryPoints, differences } = program;
  const action = useAction();
  const button = (command: string, label: string): ReactNode => (
    <ActionButton
      small
      action={action}
      onClick={() =>
        action.run(() =>
          change("dictionary.takeEntryPoints", { ...where, name, command, libraryStatus: where.status }),
        )
      }
    >
      {label}
      <Term>{command}</Term>
    </ActionButton>
  );
  const actions = editable && (
    <>
      {entryPoints.some(({ documented }) => !documented) && button("ACTIVE", "Add the code's entry points")}
      {entryPoints.some(({ mark }) => mark === "unused") && button("UPDATE", "Keep only the code's")}
    </>
  );
  const marked = entryPoints.map((each) => (
    <span key={each.name}>
      {each.name}{" "}
      {each.mark && (
        <Badge tone={each.mark === "active" && each.documented ? "good" : "warn"}>
          {each.documented ? each.mark : "active, not documented"}
        </Badge>
      )}
    </span>
  ));
  return (
    <Card title="Implementation" actions={actions} padded>
      <FailureNotice failure={action.failure} />
      {code ? (
        <Facts
          facts={{
            Code: (
              <TextLink href={objectAddress(code.application, code)}>
                {code.application} / {code.name}
              </TextLink>
            ),
            "Entry points": marked.length > 0 && (
              <span className="flex flex-wrap gap-x-4 gap-y-1">{marked}</span>
            ),
          }}
        />
      ) : (
        <p className="text-sm text-muted">
          No object in this status has its member, application and language.
        </p>
      )}
      {differences.length > 0 && (
        <Notice tone="warn" title="It differs from the code">
          {differences.join("\n")}
        </Notice>
      )}
    </Card>
  );
}
