"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { ArchiveEventDialog } from "./version-dialogs";

export function ArchiveActions({
  archive,
  administers,
}: {
  archive: OutputOf<"archive.verify">;
  administers: boolean;
}): ReactNode {
  const { event, application, state, revision } = archive;
  const restore = archive.archived > 0 && (
    <ArchiveEventDialog
      application={application}
      list="*,*"
      kind="restore"
      archiveEvent={event}
      trigger={<Button>Restore…</Button>}
    />
  );
  if (!administers || state === "purged") return restore;
  return (
    <>
      {archive.archived === 0 && (
        <FormDialog
          trigger={<Button>Purge…</Button>}
          title={`Purge the archive of ${event}`}
          description="No version depends on it. Its file is deleted, unless it has been moved out of the archive folder."
          submitLabel="Purge"
          danger
          submit={() => change("archive.purge", { event })}
        />
      )}
      <FormDialog
        trigger={<Button>Where it is kept…</Button>}
        title={`The archive of ${event}`}
        description="A new path is taken only if the file there is this very archive."
        submitLabel="Save"
        submit={({ text }) =>
          change("archive.modify", {
            event,
            revision,
            file: text("file"),
            volume: text("volume"),
            notes: text("notes"),
          })
        }
      >
        <TextField
          name="file"
          label="File on the server"
          term="Dataset"
          className="font-mono"
          defaultValue={archive.file}
        />
        <TextField name="volume" label="Tape or vault" term="Volume Ser" defaultValue={archive.volume} />
        <TextArea name="notes" label="Notes" defaultValue={archive.notes} />
      </FormDialog>
      <FormDialog
        trigger={<Button>Verify…</Button>}
        title={`Verify the archive of ${event}`}
        description="The file is read back, and every entry is checked against its checksum."
        submitLabel="Verify"
        submit={() => change("archive.verify", { event })}
      />
      {restore}
      {(state === "unloaded" || state === "verified") && (
        <FormDialog
          trigger={<Button variant="primary">Finalize…</Button>}
          title={`Finalize ${event}`}
          description="The file is read back, and then its versions' contents leave CONTROL. From then on the file may be their only copy, so have it in your backups."
          submitLabel="Finalize"
          danger
          submit={() => change("archive.finalize", { event })}
        />
      )}
    </>
  );
}
