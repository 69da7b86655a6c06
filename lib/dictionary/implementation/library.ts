import { sql } from "drizzle-orm";
import { applications } from "@/db/applications";
import { overlayFiles } from "@/lib/analysis/editor/overlay-files";
import { Linker } from "@/lib/analysis/xref/linker";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { readMemberFiles } from "@/lib/dictionary/entries/member-files";
import {
  type Application,
  findApplication,
  findLink,
  findStatus,
  linkIfAny,
} from "@/lib/estate/applications/find";
import { Workspace } from "@/lib/estate/objects/workspace";
import { fromBatch, unpack } from "@/lib/platform/contents/packed";
import { loadContents } from "@/lib/platform/contents/store";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { isBuiltIn, isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { decodeText } from "@/lib/text/formats/code-pages";

/** Where the code is read: the files of a development or maintenance status, else versions. */
export const libraryStatus = entityName.default("DEVELOPMENT").describe("The status whose code is read.");

/** An application as one status has it. Predict calls it a library. */
export class Library {
  private constructor(
    private readonly db: Database,
    readonly name: string,
    readonly linker: Linker,
    private readonly workspace?: Workspace,
  ) {}

  /** A workspace holds only some objects, so the latest versions fill its gaps, and stand for one that is not linked. */
  static async open(db: Database, given: string | Application, statusName: string): Promise<Library> {
    const application = typeof given === "string" ? await findApplication(db, given) : given;
    const status = await findStatus(db, statusName);
    if (!isBuiltIn(status.type) && !isWorkspace(status.type)) await findLink(db, application, status);
    const linker = await Linker.inStatus(db, application, status);
    const link = isWorkspace(status.type) ? await linkIfAny(db, application, status) : undefined;
    if (!link) return new Library(db, application.name, linker);
    const workspace = await Workspace.open(db, application, link);
    overlayFiles(db, linker.scope.own, { application, status, link, workspace });
    return new Library(db, application.name, linker, workspace);
  }

  /** The one that is named, or else every application that has the status. */
  static async openAll(db: Database, name: string | undefined, statusName: string): Promise<Library[]> {
    if (name) return [await Library.open(db, name, statusName)];
    const status = await findStatus(db, statusName);
    const always = isBuiltIn(status.type) || isWorkspace(status.type);
    const opened: Library[] = [];
    for (const application of await db.select().from(applications).orderBy(applications.name))
      if (always || (await linkIfAny(db, application, status)))
        opened.push(await Library.open(db, application, statusName));
    return opened;
  }

  /** By name. Without `names`, all that it has. */
  async members(names?: readonly string[]): Promise<Member[]> {
    const shelf = this.linker.scope.own;
    const wanted = names ?? (await this.names());
    const found = await shelf.named(wanted.map((name) => ({ name, types: ["V"] })));
    return [...new Map(found.map((member) => [memberKey(member), member])).values()].sort((a, b) =>
      `${a.name} ${a.type}` < `${b.name} ${b.type}` ? -1 : 1,
    );
  }

  private async names(): Promise<string[]> {
    const stored = await rows<{ name: string }>(
      this.db,
      sql`select name from objects where application_id = ${this.linker.scope.own.application.id}`,
    );
    // A DDM's name is in its text.
    const ddms = (await this.workspace?.find((_, type) => type === "V", true)) ?? [];
    return [...stored, ...(this.workspace?.claims ?? []), ...ddms].map(({ name }) => name);
  }

  /** The sources of objects that it or its linker gave. One that is no text is left out. */
  async texts(members: readonly Member[]): Promise<Map<Member, string>> {
    const files = members.filter(({ versionId }) => versionId === undefined);
    const read = this.workspace && files.length > 0 ? await readMemberFiles(this.workspace, files) : [];
    return sourceTexts(this.db, members, new Map(Array.from(read, ([, { hash, bytes }]) => [hash, bytes])));
  }
}

async function sourceTexts(
  db: Database,
  members: readonly Member[],
  bytes: Map<string, Buffer>,
): Promise<Map<Member, string>> {
  const stored = members.flatMap(({ versionId, source }) => (versionId !== undefined && source) || []);
  for await (const batch of loadContents(db, [...new Set(stored)]))
    for (const content of fromBatch(batch)) bytes.set(content.hash, unpack(content));
  return new Map(
    members.flatMap((member) => {
      const source = bytes.get(member.source ?? "");
      return source && member.codePage !== "binary" ? [[member, decodeText(source, member.codePage)]] : [];
    }),
  );
}
