import { sql } from "drizzle-orm";
import * as z from "zod";
import { applicationExists } from "@/lib/estate/applications/create-application";
import {
  type Application,
  findApplication,
  findLink,
  findStatus,
  type Status,
} from "@/lib/estate/applications/find";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { Workspace } from "@/lib/estate/objects/workspace";
import { fromBatch, unpack } from "@/lib/platform/contents/packed";
import { isPresent } from "@/lib/platform/contents/removed";
import { loadContents } from "@/lib/platform/contents/store";
import type { ReadBatch } from "@/lib/platform/locations/location";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import {
  type Entry,
  type EntryType,
  entryTypes,
  type FileEntry,
  isEntryType,
  isFile,
} from "@/lib/text/definitions/entry";
import { readEntry } from "@/lib/text/definitions/entry-text";
import { resolveView } from "@/lib/text/definitions/user-view";
import { type CodePage, readText } from "@/lib/text/formats/code-pages";
import { groupBy } from "@/lib/text/formats/group-by";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { Refusal } from "@/lib/text/refusal";

/** It is set up when its first entry is saved. */
export const USUAL_DICTIONARY = "DICTIONARY";

/** Which dictionary, and as which status has it. */
export const dictionaryAddress = z.object({
  application: entityName
    .default(USUAL_DICTIONARY)
    .describe("The Predict application that holds the dictionary."),
  status: entityName.default("DEVELOPMENT").describe("The status of the dictionary."),
});
export type DictionaryAddress = z.output<typeof dictionaryAddress>;

/** An entry that has not been read. */
export interface Listed {
  name: string;
  type: EntryType;
  path: string;
  /** A workspace's file has neither until it is read. */
  hash?: string;
  codePage?: CodePage;
}

export interface Text extends Listed {
  hash: string;
  text: string;
}

/** The entries of a Predict application: its files where people edit them, and else the versions that a status holds. */
export class Dictionary {
  private readonly byKey: Map<string, Listed>;

  private constructor(
    private readonly db: Database,
    readonly address: DictionaryAddress,
    /** By name. */
    readonly listed: readonly Listed[],
    readonly workspace?: Workspace,
  ) {
    this.byKey = new Map(listed.map((each) => [objectKey(each), each]));
  }

  static async open(
    db: Database,
    { application: name, status: statusName }: DictionaryAddress,
  ): Promise<Dictionary> {
    const address = { application: name, status: statusName };
    if (name === USUAL_DICTIONARY && !(await applicationExists(db, name)))
      return new Dictionary(db, address, []);
    const [application, status] = [await findApplication(db, name), await findStatus(db, statusName)];
    if (!isWorkspace(status.type))
      return new Dictionary(db, address, await listVersions(db, application, status));
    return Dictionary.of(
      db,
      address,
      await Workspace.open(db, application, await findLink(db, application, status)),
    );
  }

  static of(db: Database, address: DictionaryAddress, workspace: Workspace): Dictionary {
    const listed = workspace.claims.flatMap(({ name, type, path }) =>
      isEntryType(type) ? { name, type, path } : [],
    );
    listed.sort((a, b) => (a.name === b.name ? a.type.localeCompare(b.type) : a.name < b.name ? -1 : 1));
    return new Dictionary(db, address, listed, workspace);
  }

  /** The three types of file share their names, so any of them finds a file. */
  find(name: string, type: EntryType): Listed | undefined {
    return this.byKey.get(objectKey({ name, type }));
  }

  require(name: string, type: EntryType): Listed {
    const found = this.find(name, type);
    if (found) return found;
    const { namespace, label } = objectType(type);
    const near = nearMiss(
      name,
      this.listed.filter((each) => objectType(each.type).namespace === namespace).map((each) => each.name),
    );
    const { application, status } = this.address;
    const what = type.startsWith("FI") ? "file" : label.replace("Predict ", "");
    throw new Refusal(
      "not-found",
      "no-entry",
      `${application} has no ${what} ${name} in ${status}. ${near ? `Did you mean ${near}?` : "Add it, or incorporate its definition."}`,
      "name",
    );
  }

  /** Streams their texts, in no particular order. */
  async *texts(wanted: readonly Listed[]): AsyncGenerator<Text> {
    const declared = this.workspace?.link.codePage ?? undefined;
    const batches = this.workspace
      ? this.workspace.location.read(
          wanted.map(({ path }) => ({ path })),
          { pack: true },
        )
      : versionBatches(this.db, wanted);
    const byPath = new Map(wanted.map((each) => [each.path, each]));
    // A batch holds each content once, and files with equal bytes may be in different batches.
    const decoded = new Map<string, Buffer>();
    for await (const { files, contents } of batches) {
      decoded.clear();
      for (const content of fromBatch(contents)) decoded.set(content.hash, unpack(content));
      for (const { path, hash } of files) {
        const [listed, bytes] = [byPath.get(path), decoded.get(hash ?? "")];
        if (listed && hash && bytes)
          yield { ...listed, hash, text: readText(bytes, listed.codePage ?? declared) };
      }
    }
  }

  /** In the order asked, as they are written. One that cannot be read is refused, with its line. */
  async read(wanted: readonly Listed[]): Promise<Entry[]> {
    const read = new Map<string, Entry>();
    for await (const each of this.texts(wanted)) read.set(each.path, readEntry(each.text, each, each.path));
    return wanted.flatMap(({ path }) => read.get(path) ?? []);
  }

  /** Files as generators need them: a user view has its master's formats. */
  async readFiles(wanted: readonly Listed[]): Promise<FileEntry[]> {
    const files = (await this.read(wanted)).filter(isFile);
    const masters = new Set(
      files.flatMap((file) => (file.type === "FIU" ? this.require(file.master, "FIA") : [])),
    );
    const byName = new Map(
      (await this.read([...masters])).map((master) => [master.name, master as FileEntry]),
    );
    return files.map((file) =>
      file.type === "FIU" ? resolveView(file, byName.get(file.master) as FileEntry) : file,
    );
  }
}

async function* versionBatches(
  db: Database,
  wanted: readonly Listed[],
): AsyncGenerator<Pick<ReadBatch, "files" | "contents">> {
  const byHash = groupBy(wanted, ({ hash }) => hash as string);
  for await (const contents of loadContents(db, [...byHash.keys()]))
    yield {
      contents,
      files: contents.index.flatMap(({ hash }) =>
        (byHash.get(hash) ?? []).map(({ path }) => ({ path, hash })),
      ),
    };
}

/** CONTROL holds every version, and stands for the latest. */
function listVersions(db: Database, application: Application, status: Status): Promise<Listed[]> {
  const held =
    status.type === "control"
      ? sql`true`
      : sql`exists (select from placements where version_id = v.id and status_id = ${status.id} and closed_at is null)`;
  return rows<Listed>(
    db,
    sql`select distinct on (o.name, o.id) o.name, v.type, v.source_path as path, v.source as hash, nullif(v.code_page, 'binary') as "codePage"
        from objects o join versions v on v.object_id = o.id
        where o.application_id = ${application.id} and v.type = any(${array(entryTypes, "text")}) and ${isPresent} and ${held}
        order by o.name, o.id, v.number desc`,
  );
}
