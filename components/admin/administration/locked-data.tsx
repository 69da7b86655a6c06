"use client";

import { LockOpen } from "lucide-react";
import type { ReactNode } from "react";
import { UndoDialog } from "@/components/release/events/undo-dialog";
import { change } from "@/components/primitives/operations/actions";
import { useRead } from "@/components/primitives/operations/use-read";
import { applicationAddress, eventAddress } from "@/components/primitives/site/addresses";
import { Badge } from "@/components/primitives/ui/badge";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { Facts } from "@/components/primitives/ui/facts";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { TextLink } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";
import type { OutputOf } from "@/lib/assembly/operations/registry";

type Lock = OutputOf<"lock.list">[number];

const waysOut = [
  ["release", "Release"],
  ["reset", "Reset"],
  ["undo", "Undo"],
] as const;

function LockCard({ lock }: { lock: Lock }): ReactNode {
  const { name, application } = lock;
  return (
    <Card
      title={`${application} is locked`}
      note={<Badge tone={lock.running ? "accent" : "bad"}>{lock.running ? "Running" : "Stopped"}</Badge>}
      padded
    >
      <Facts
        facts={{
          Application: <TextLink href={applicationAddress(application)}>{application}</TextLink>,
          Event: (
            <>
              <TextLink href={eventAddress(name)}>{name}</TextLink>, {lock.from} → {lock.to}
            </>
          ),
          "Held by": lock.holder,
          Since: <Time at={lock.since} exact />,
          Progress: lock.progress,
          Cause: lock.failure,
        }}
      />
      {!lock.running && (
        <ul className="divide-y border-t text-sm">
          {waysOut.map(([verb, label]) => (
            <li key={verb} className="flex items-center gap-4 py-2 last:pb-0">
              <div className="w-24 shrink-0">
                {!lock[verb].possible ? (
                  <span className="text-muted">No {verb}</span>
                ) : verb === "undo" ? (
                  <UndoDialog event={name} />
                ) : (
                  <FormDialog
                    trigger={<Button>{label}…</Button>}
                    title={`${label} ${name}`}
                    description={lock[verb].text}
                    submitLabel={label}
                    danger={verb === "release"}
                    submit={() => change(`event.${verb}`, { event: name })}
                  />
                )}
              </div>
              <span className={lock[verb].possible ? undefined : "text-muted"}>{lock[verb].text}</span>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

/** It reads again by itself, since a release or an undo ends on the queue. */
export function LockedData({ first, search }: { first: Lock[]; search: string }): ReactNode {
  const { data = first } = useRead("lock.list", {}, { every: 2000 });
  const locks = data.filter(({ name, application, holder }) =>
    `${name} ${application} ${holder}`.includes(search.toUpperCase()),
  );
  if (locks.length > 0) return locks.map((lock) => <LockCard key={lock.name} lock={lock} />);
  return (
    <Card>
      <EmptyState icon={<LockOpen />} title={search ? "No lock matches" : "No application is locked"}>
        An event locks its application while it runs, and keeps the lock if it fails.
      </EmptyState>
    </Card>
  );
}
