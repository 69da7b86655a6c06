import { Archive, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import type { ObjectHistory } from "@/components/primitives/operations/views";
import { applicationAddress, eventAddress, objectAddress } from "@/components/primitives/site/addresses";
import { Badge } from "@/components/primitives/ui/badge";
import { Button, ButtonLink } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { TextLink } from "@/components/primitives/ui/link";
import { ArchiveEventDialog } from "./version-dialogs";

type Version = ObjectHistory["versions"][number];

const labels = { archived: "Archived", purged: "Purged", deactivated: "Deactivated" };

export function VersionState({ version }: { version: Version | undefined }): ReactNode {
  return version && version.state !== "active" && <Badge tone="warn">{labels[version.state]}</Badge>;
}

/** The first of these versions whose contents have left CONTROL. */
export function firstRemoved({ versions }: ObjectHistory, ...numbers: number[]): Version | undefined {
  return versions.find(
    ({ version, state }) => numbers.includes(version) && (state === "archived" || state === "purged"),
  );
}

/** Stands in for a source that has left CONTROL. */
export function RemovedVersion({ object, removed }: { object: ObjectHistory; removed: Version }): ReactNode {
  const { application, name, type } = object;
  const { version, state, archive } = removed;
  const archived = state === "archived";
  const actions = (
    <>
      {archived && (
        <ArchiveEventDialog
          application={application}
          list={`${name},${type},${version}`}
          kind="restore"
          trigger={<Button variant="primary">Restore…</Button>}
        />
      )}
      <ButtonLink href={objectAddress(application, object, { view: "versions" })}>All versions</ButtonLink>
    </>
  );
  return (
    <Card>
      <EmptyState
        icon={archived ? <Archive /> : <Trash2 />}
        title={`Version ${version} is ${state}`}
        actions={actions}
      >
        {archived && archive ? (
          <>
            Its contents are in the file of <TextLink href={eventAddress(archive)}>{archive}</TextLink>. An
            event from ARCHIVE to CONTROL brings them back.
          </>
        ) : (
          <>
            Its contents are gone. The{" "}
            <TextLink href={applicationAddress(application, "archive", { view: "purged", search: name })}>
              purge log
            </TextLink>{" "}
            says who purged it, and why.
          </>
        )}
      </EmptyState>
    </Card>
  );
}
