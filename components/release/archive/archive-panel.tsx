import type { ReactNode } from "react";
import { read, tryRead } from "@/components/primitives/operations/read";
import type { EventDetails } from "@/components/primitives/operations/views";
import { Card } from "@/components/primitives/ui/card";
import { Facts } from "@/components/primitives/ui/facts";
import { Notice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";
import { listSome } from "@/lib/text/refusal";
import { ArchiveActions } from "./archive-actions";
import { ArchiveState } from "./archive-list";

/** On an archive event's page: the file that it wrote, and what remains to be done with it. */
export async function ArchivePanel({ event }: { event: EventDetails }): Promise<ReactNode> {
  const found = event.toType === "archive" ? await tryRead("archive.show", { event: event.name }) : undefined;
  if (!found?.ok) return null;
  const { kept, ...archive } = found.data;
  const { state, verifiedAt, finalizedAt } = archive;
  const administers = (await read("user.me", {})).rights.includes("administer");
  return (
    <Card
      title="Archive"
      note={<ArchiveState state={state} />}
      actions={!event.running && <ArchiveActions archive={archive} administers={administers} />}
      padded
    >
      {archive.failure && <Notice tone="bad">{archive.failure}</Notice>}
      {(state === "unloaded" || state === "verified") && (
        <Notice>
          The versions are in the file, and still in CONTROL. They leave it when an administrator finalizes
          the archive.
        </Notice>
      )}
      {kept.length > 0 && (
        <Notice tone="warn" title={`Finalizing would pass over ${counted(kept.length, "version")}`}>
          {listSome(kept.map(({ name, version, because }) => `${name} version ${version} (${because})`))}.
        </Notice>
      )}
      {!archive.atHand && state !== "purged" && (
        <Notice tone="warn">
          The file is not at its path now. Put it back before a restore, or say where it is.
        </Notice>
      )}
      <Facts
        facts={{
          Versions: `${archive.unloaded} unloaded, ${archive.archived} archived`,
          File: <code className="text-xs">{archive.file}</code>,
          Size: counted(archive.size, "byte"),
          "SHA-256": <code className="text-xs">{archive.sha256}</code>,
          Volume: archive.volume,
          Notes: archive.notes,
          "Read back": verifiedAt && (
            <>
              <Time at={verifiedAt} exact /> by {archive.verifiedBy}
            </>
          ),
          Finalization: finalizedAt && (
            <>
              <Time at={finalizedAt} exact /> by {archive.finalizedBy}
            </>
          ),
        }}
      />
    </Card>
  );
}
