"use client";

import { type ReactElement, type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useRead } from "@/components/primitives/operations/use-read";
import { eventAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { Checkbox, TextArea, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { FailureNotice, Notice } from "@/components/primitives/ui/notice";
import { Loading } from "@/components/primitives/ui/spinner";
import { counted } from "@/lib/text/formats/counted";
import { normalizeName, parseRange } from "@/lib/text/formats/names";
import { formatListEntry } from "@/lib/text/formats/object-list";
import { listSome } from "@/lib/text/refusal";
import type { VersionView } from "./version-table";

interface Search {
  view: VersionView;
  search: string;
}

interface Props {
  application: string;
  /** The object list to start from, or the search whose objects make it. */
  list: string | Search;
  trigger: ReactElement;
}

type Fields = (list: string) => ReactNode;

/** A list cannot say "any part of a name", so it names each object that the search finds, on whichever page. */
function FoundList({ children, ...asked }: Search & { application: string; children: Fields }): ReactNode {
  const [opening] = useState(() => String(Date.now()));
  const { data, error } = useRead("version.list", asked, { fixedBy: opening });
  if (!data) return error ? <FailureNotice failure={error} /> : <Loading>Looking for the versions…</Loading>;
  return children(
    [...new Set(data.items.map(({ name, type }) => formatListEntry({ name, type })))].join("\n"),
  );
}

function WithList({ application, list, children }: Omit<Props, "trigger"> & { children: Fields }): ReactNode {
  if (typeof list === "string") return children(list);
  if (parseRange(list.search).kind !== "exact") return children(`${normalizeName(list.search)},*`);
  return (
    <FoundList application={application} {...list}>
      {children}
    </FoundList>
  );
}

function ListField(props: { defaultValue: string; onLeave?: (list: string) => void }): ReactNode {
  return (
    <TextArea
      name="list"
      label="Versions"
      className="font-mono"
      hint="NAME,TYPE,VERSION on each line. Ranges work: ORD*,* or *,*."
      defaultValue={props.defaultValue}
      onBlur={({ target }) => props.onLeave?.(target.value)}
    />
  );
}

const eventKinds = {
  archive: {
    route: { from: "CONTROL", to: "ARCHIVE" },
    title: "Archive versions",
    description:
      "Once it is approved, the event writes the versions to a file. They leave CONTROL only when an administrator finalizes it.",
  },
  restore: {
    route: { from: "ARCHIVE", to: "CONTROL" },
    title: "Restore versions",
    description:
      "Once it is approved, the event reads the archive's file and brings the versions back to CONTROL.",
  },
  retire: {
    route: { from: "ARCHIVE", to: "RETIRE" },
    title: "Retire archived versions",
    description:
      "Once it is approved, the event purges the versions from ARCHIVE. It can be undone while their archive is kept.",
  },
};

/** Adds an event to or from ARCHIVE, and leads to its page. */
export function ArchiveEventDialog({
  application,
  list,
  trigger,
  kind,
  archiveEvent,
}: Props & { kind: keyof typeof eventKinds; archiveEvent?: string }): ReactNode {
  const { route, ...words } = eventKinds[kind];
  return (
    <FormDialog
      trigger={trigger}
      {...words}
      submitLabel="Add the event"
      submit={({ text }) =>
        change("event.add", {
          application,
          ...route,
          list: text("list"),
          description: text("description"),
          options: { archiveEvent },
          validate: true,
        })
      }
      goTo={({ name }) => eventAddress(name)}
    >
      <WithList {...{ application, list }}>{(first) => <ListField defaultValue={first} />}</WithList>
      <TextField name="description" label="Description (optional)" />
    </FormDialog>
  );
}

type PurgeProps = Omit<Props, "trigger"> & { from: "CONTROL" | "ARCHIVE" };

function PurgeFields({ application, from, list: first }: PurgeProps & { list: string }): ReactNode {
  const [list, setList] = useState(first);
  // Read once for each opening: after the purge there is nothing left to preview.
  const [opening] = useState(() => String(Date.now()));
  const { data, error } = useRead("version.purgePreview", { application, from, list }, { fixedBy: opening });
  return (
    <>
      <ListField defaultValue={first} onLeave={setList} />
      {error && <Notice tone="warn">{error.message}</Notice>}
      {data && (
        <Notice tone="warn" title={`${counted(data.versions.length, "version")} would go for good`}>
          {listSome(data.versions.map(({ name, version }) => `${name} version ${version}`))}.
        </Notice>
      )}
      <TextField name="reason" label="Reason" />
      <TextField name="confirm" label={`Type ${application} to confirm`} />
    </>
  );
}

function PurgeDialog({ trigger, ...props }: Props & PurgeProps): ReactNode {
  const { application, from } = props;
  return (
    <FormDialog
      trigger={trigger}
      title={`Purge versions from ${from}`}
      description="This cannot be undone. The version numbers and the history stay, and the purge log records it."
      submitLabel="Purge"
      danger
      submit={({ text }) =>
        change("version.purge", {
          application,
          from,
          list: text("list"),
          reason: text("reason"),
          confirm: text("confirm"),
        })
      }
    >
      <WithList {...props}>{(first) => <PurgeFields {...props} list={first} />}</WithList>
    </FormDialog>
  );
}

function DeactivateDialog({ application, list, trigger }: Props): ReactNode {
  return (
    <FormDialog
      trigger={trigger}
      title="Deactivate versions"
      description="No event can move them or build with them until they are reactivated. They stay where they are."
      submitLabel="Deactivate"
      submit={({ text, checked }) =>
        change("version.deactivate", {
          application,
          list: text("list"),
          reason: text("reason"),
          evenIfDeployed: checked("evenIfDeployed"),
        })
      }
    >
      <WithList {...{ application, list }}>{(first) => <ListField defaultValue={first} />}</WithList>
      <TextField name="reason" label="Reason (optional)" />
      <Checkbox
        name="evenIfDeployed"
        label="Also what test or production holds, or was built with"
        term="--even-if-deployed"
      />
    </FormDialog>
  );
}

function ReactivateDialog({ application, list, trigger }: Props): ReactNode {
  return (
    <FormDialog
      trigger={trigger}
      title="Reactivate versions"
      description="Events can move them and build with them again."
      submitLabel="Reactivate"
      submit={({ text }) => change("version.reactivate", { application, list: text("list") })}
    >
      <WithList {...{ application, list }}>{(first) => <ListField defaultValue={first} />}</WithList>
    </FormDialog>
  );
}

/** What can be done with the versions of a view: with all that the search finds, or with the one that `entry` names. */
export function ViewActions(props: {
  application: string;
  view: VersionView;
  administers: boolean;
  entry?: string;
  search?: string;
}): ReactNode {
  const { application, view, administers, entry, search } = props;
  const behind = (label: string, primary = false): Props => ({
    application,
    list: entry ?? (search?.trim() ? { view, search } : "*,*"),
    trigger: entry ? (
      <Button small variant="quiet" aria-label={`${label} ${entry}`}>
        {label}…
      </Button>
    ) : (
      <Button variant={primary ? "primary" : "plain"}>{label}…</Button>
    ),
  });
  const mayGo = view === "removable" || view === "archived";
  return (
    <>
      {administers && entry && (view === "removable" || view === "kept") && (
        <DeactivateDialog {...behind("Deactivate")} />
      )}
      {administers && view === "deactivated" && <ReactivateDialog {...behind("Reactivate")} />}
      {administers && mayGo && (
        <PurgeDialog {...behind("Purge")} from={view === "archived" ? "ARCHIVE" : "CONTROL"} />
      )}
      {view === "removable" && <ArchiveEventDialog {...behind("Archive", true)} kind="archive" />}
      {view === "archived" && !entry && <ArchiveEventDialog {...behind("Retire")} kind="retire" />}
      {view === "archived" && <ArchiveEventDialog {...behind("Restore", true)} kind="restore" />}
    </>
  );
}
