import type { ReactNode } from "react";
import { ObjectLink } from "@/components/shared/labels/object-link";
import { typeLabel } from "@/components/shared/labels/type-label";
import { objectAddress } from "@/components/primitives/site/addresses";
import { Badge, type Tone } from "@/components/primitives/ui/badge";
import { TextLink } from "@/components/primitives/ui/link";
import type { Column } from "@/components/primitives/ui/table";
import type { OutputOf } from "@/lib/assembly/operations/registry";

export type Reference = OutputOf<"xref.usedBy">["items"][number];

const states: Partial<Record<Reference["state"], [Tone, string]>> = {
  bound: ["neutral", "Only in CONTROL"],
  system: ["neutral", "System"],
  missing: ["bad", "Missing"],
  possible: ["neutral", "Possibly a call"],
  dynamic: ["warn", "Dynamic"],
};

function StateBadge({ state }: Pick<Reference, "state">): ReactNode {
  const look = states[state];
  return look && <Badge tone={look[0]}>{look[1]}</Badge>;
}

export function kindLabel({ type, kind }: Pick<Reference, "type" | "kind">): string {
  return type
    ? typeLabel(type)
    : kind === "file"
      ? "DDM"
      : kind.charAt(0).toUpperCase() + kind.slice(1).replaceAll("-", " ");
}

interface Place {
  application: string;
  object: { name: string; type: string; version?: number | null };
  line: number;
}

export function LineLink({ application, object, line }: Place): ReactNode {
  return (
    <TextLink
      href={`${objectAddress(application, object, { version: object.version })}#L${line}`}
      aria-label={`Line ${line} of ${object.name}`}
      className="tabular-nums"
    >
      {line}
    </TextLink>
  );
}

/** The other object of a reference. `home` is the application whose page this is. */
export function OtherObject({ reference, home }: { reference: Reference; home: string }): ReactNode {
  const { application, name, type, version, state } = reference;
  return (
    <span className="flex flex-wrap items-center gap-x-2">
      {application && type ? (
        <ObjectLink application={application} object={{ name, type, version }} />
      ) : (
        <span className="font-mono wrap-anywhere">{name}</span>
      )}
      {application && application !== home && <span className="text-muted">in {application}</span>}
      <StateBadge state={state} />
    </span>
  );
}

export function How({ method, use, via }: { method: string; use?: string | null; via: string[] }): ReactNode {
  return (
    <>
      <span className="font-mono text-xs">{method}</span>
      {use && <span className="text-muted"> · {use}</span>}
      {via.length > 0 && <span className="text-muted"> through {via.join(" → ")}</span>}
    </>
  );
}

/** For references whose line is in the other object. */
export function userColumns(home: string): Column<Reference>[] {
  return [
    { title: "Name", cell: (reference) => <OtherObject reference={reference} home={home} /> },
    { title: "Type", secondary: true, cell: kindLabel },
    { title: "How", cell: (reference) => <How {...reference} /> },
    {
      title: "Line",
      cell: ({ application, name, type, version, line }) => (
        <LineLink
          application={application ?? home}
          object={{ name, type: type ?? "", version }}
          line={line}
        />
      ),
    },
  ];
}

export function referenceKey({
  application,
  name,
  type,
  kind,
  method,
  use,
  line,
  written,
  state,
}: Reference): string {
  return [application, name, type, kind, method, use, line, written, state].join(" ");
}
