import type { ReactNode } from "react";
import { eventAddress } from "@/components/primitives/site/addresses";
import { Badge, type Tone } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { TextLink } from "@/components/primitives/ui/link";
import { Table } from "@/components/primitives/ui/table";
import type { OutputOf } from "@/lib/assembly/operations/registry";

type Archive = OutputOf<"archive.list">["items"][number];

const looks: Record<Archive["state"], [Tone, string]> = {
  unloaded: ["warn", "Unloaded"],
  verified: ["accent", "Verified"],
  locking: ["accent", "Locking"],
  finalizing: ["accent", "Finalizing"],
  finalized: ["good", "Finalized"],
  undone: ["neutral", "Undone"],
  purged: ["neutral", "Purged"],
};

export function ArchiveState({ state }: Pick<Archive, "state">): ReactNode {
  const [tone, label] = looks[state];
  return <Badge tone={tone}>{label}</Badge>;
}

export function ArchiveList({ archives }: { archives: Archive[] }): ReactNode {
  return (
    <Card title="Archives">
      <Table
        label="Archives"
        rows={archives}
        rowKey={({ event }) => event}
        empty={
          <EmptyState title="No archives yet">Each archive event that has run is listed here.</EmptyState>
        }
        columns={[
          {
            title: "Event",
            className: "wrap-anywhere",
            cell: ({ event }) => <TextLink href={eventAddress(event)}>{event}</TextLink>,
          },
          { title: "State", cell: ({ state }) => <ArchiveState state={state} /> },
          {
            title: "Archived",
            className: "tabular-nums",
            cell: ({ archived, unloaded }) => `${archived} of ${unloaded}`,
          },
        ]}
      />
    </Card>
  );
}
