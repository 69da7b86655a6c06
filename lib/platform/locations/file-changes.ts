import { sql } from "drizzle-orm";
import { loadContents } from "@/lib/platform/contents/store";
import type { Database } from "@/lib/platform/runtime/database";
import type { Location, WriteBatch } from "./location";

/** One line of a journal. Null means that there is no file. */
export interface FileChange {
  path: string;
  before: string | null;
  after: string | null;
  executable?: true;
}

function writesOf(changes: readonly FileChange[]): number {
  return changes.filter((change) => change.after !== null).length;
}

export async function stageChanges(
  db: Database,
  location: Location,
  changes: readonly FileChange[],
): Promise<void> {
  const pathsByHash = new Map<string, string[]>();
  for (const { path, after } of changes) {
    if (after === null) continue;
    const paths = pathsByHash.get(after);
    if (paths) paths.push(path);
    else pathsByHash.set(after, [path]);
  }
  const executables = new Set(changes.filter((change) => change.executable).map(({ path }) => path));
  async function* batches(): AsyncGenerator<WriteBatch> {
    for await (const contents of loadContents(db, [...pathsByHash.keys()])) {
      const paths = contents.index.map(({ hash }) => pathsByHash.get(hash) ?? []);
      yield { contents, paths, executables: paths.flat().filter((path) => executables.has(path)) };
    }
  }
  if (changes.length > 0) await location.stage(batches(), writesOf(changes));
}

/** `db` is the connection that holds the writer's lock. It answers only as long as it does. */
export async function commitChanges(
  db: Database,
  location: Location,
  changes: readonly FileChange[],
): Promise<void> {
  const removals = changes.filter((change) => change.after === null).map((change) => change.path);
  // An event has its commit even if no file differs.
  if (changes.length === 0 && !location.history?.change) return;
  const requireLock = (): Promise<unknown> => db.execute(sql`select 1`);
  await requireLock();
  await location.putInPlace(removals, writesOf(changes), requireLock);
}
