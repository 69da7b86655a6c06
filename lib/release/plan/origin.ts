import { Linker } from "@/lib/analysis/xref/linker";
import type { Member, Question } from "@/lib/analysis/xref/shelf";
import { findLink, findStatus, type Status } from "@/lib/estate/applications/find";
import type { Event } from "@/lib/estate/event-records/event";
import { openPinned } from "@/lib/estate/event-records/origin-commit";
import { compareWithBases } from "@/lib/estate/objects/edited-files";
import { assembleObjects, type FoundFile } from "@/lib/estate/objects/found-objects";
import { filesIn, objectKey } from "@/lib/estate/objects/object-contents";
import { ensureScans } from "@/lib/estate/objects/scan-store";
import { Workspace } from "@/lib/estate/objects/workspace";
import type { Database } from "@/lib/platform/runtime/database";
import type { FileClaim } from "@/lib/text/formats/object-files";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { type HeldFiles, loadHeldFiles, noHeldFiles } from "./held-files";
import { matchFiles } from "./match-files";
import { matchVersions } from "./match-versions";
import { isMuchOf, stampForList } from "./origin-stamp";
import type { Match, Selected } from "./selection";
import { settleFiles } from "./settle-files";

/** What an event can take: versions that a status holds, or the files of a workspace. */
export interface Origin {
  match(list: readonly ListEntry[]): Promise<Match[]>;
  /** Something that differs once a file has changed, if the origin can tell. */
  stamp?(): Promise<string | null>;
  /** Stores and scans those of the objects that are files. */
  store(objects: readonly Omit<Selected, "reason" | "named">[]): Promise<void>;
  /** For files that `store` has seen. */
  held?: HeldFiles;
  /** Turns stored files into what their versions will hold. */
  settle?(objects: Selected[]): Promise<Selected[]>;
  /** Resolves names among what the origin has, or what the event's expand status has. */
  linker(): Promise<Linker>;
  /** The list entries that would take these objects, which the linker found. */
  entriesFor(members: readonly Member[]): Promise<ListEntry[]>;
}

/** The status that an expansion takes its objects from, if that is not the origin. */
async function expandsFrom(tx: Database, { options, from }: Event): Promise<Status | undefined> {
  const { expandStatus } = options;
  return expandStatus && expandStatus !== from.name ? findStatus(tx, expandStatus) : undefined;
}

export async function openVersions(tx: Database, event: Event): Promise<Origin> {
  const elsewhere = await expandsFrom(tx, event);
  return {
    match: (list) => matchVersions(tx, event, list),
    store: async () => {},
    linker: () => Linker.inStatus(tx, event.application, elsewhere ?? event.from),
    entriesFor: async (members) => members.map(({ name, type }) => ({ name, type, status: elsewhere?.name })),
  };
}

export async function openFiles(tx: Database, event: Event): Promise<Origin> {
  const elsewhere = await expandsFrom(tx, event);
  const link = await findLink(tx, event.application, event.from);
  const files = new FileOrigin(
    tx,
    event,
    await Workspace.open(tx, event.application, link, await openPinned(tx, event, link)),
  );
  return elsewhere
    ? {
        ...(await openVersions(tx, event)),
        match: (list) => files.match(list),
        stamp: () => files.stamp(),
        store: (objects) => files.store(objects),
        held: (object) => files.held(object),
        settle: (objects) => files.settle(objects),
      }
    : files;
}

class FileOrigin implements Origin {
  held = noHeldFiles;

  constructor(
    private readonly tx: Database,
    private readonly event: Event,
    private readonly workspace: Workspace,
  ) {}

  /** An entry with a version or status takes that version, to be rebuilt. Any other takes files. */
  async match(list: readonly ListEntry[]): Promise<Match[]> {
    const matchSome = async (
      ofVersions: boolean,
      match: (entries: ListEntry[]) => Promise<Match[]>,
    ): Promise<Match[]> => {
      const some = [...list.entries()].filter(
        ([, { version, status }]) => Boolean(version ?? status) === ofVersions,
      );
      const matches = some.length > 0 ? await match(some.map(([, entry]) => entry)) : [];
      for (const found of matches) found.entry = some[found.entry]?.[0] as number;
      return matches;
    };
    return [
      ...(await matchSome(false, (entries) => matchFiles(this.workspace, entries))),
      ...(await matchSome(true, (entries) => matchVersions(this.tx, this.event, entries))),
    ];
  }

  stamp(): Promise<string | null> {
    return stampForList(this.workspace, this.event.list);
  }

  async store(objects: Parameters<Origin["store"]>[0]): Promise<void> {
    if (this.held === noHeldFiles && isMuchOf(this.workspace, objects.length))
      this.held = await loadHeldFiles(this.tx, this.event);
    const files = objects.filter((object) => !object.version && this.held(object) === undefined);
    if (files.length === 0) return;
    await this.workspace.store(this.tx, files.flatMap(filesIn));
    await ensureScans(this.tx, files);
  }

  settle(objects: Selected[]): Promise<Selected[]> {
    return settleFiles(this.tx, this.workspace.link, this.workspace.location, objects);
  }

  /** Reads only the files that a question can depend on. Only "who uses this" needs them all. */
  async linker(): Promise<Linker> {
    const linker = await Linker.inStatus(this.tx, this.event.application, this.event.from);
    const { claims } = this.workspace;
    const read = new Set<FileClaim>();
    let surveyed = false;
    linker.scope.own.beforeAsking = async (question: Question) => {
      if (surveyed) return;
      surveyed = question === "everything";
      let files: FoundFile[];
      if (question === "everything") {
        files = (
          await compareWithBases(
            this.tx,
            this.event.application,
            this.event.from,
            await this.workspace.survey(),
          )
        ).edited;
      } else {
        const names = new Set(question.names);
        const unread = claims.filter(
          (claim) => (names.has(claim.name) || question.types.includes(claim.type)) && !read.has(claim),
        );
        for (const claim of unread) read.add(claim);
        files = await this.workspace.read(unread);
      }
      const { objects } = assembleObjects(files);
      await this.store(objects);
      linker.scope.own.put(objects);
    };
    return linker;
  }

  async entriesFor(members: readonly Member[]): Promise<ListEntry[]> {
    const names = new Set(members.map(({ name }) => name));
    const files = await this.workspace.find(
      (name) => names.has(name),
      members.some(({ type }) => type === "V"),
    );
    const present = new Set(files.map(objectKey));
    return members.map((member) => ({
      name: member.name,
      type: member.type,
      version: present.has(objectKey(member)) ? undefined : member.version,
    }));
  }
}
