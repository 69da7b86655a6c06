import { sql } from "drizzle-orm";
import { ahead } from "@/lib/platform/contents/ahead";
import { loadContents } from "@/lib/platform/contents/store";
import { streamBytes } from "@/lib/platform/contents/stream-bytes";
import { runTask } from "@/lib/platform/contents/threads";
import { listSome, Refusal } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Checked } from "./fault";

const PAGE = 20_000;
/** A larger content is read in pieces. */
const LARGEST_WHOLE = 2 ** 20;

/** Unpacks and hashes every stored content. */
export async function verifyContents(db: Database): Promise<Checked> {
  const checked: Checked = { count: 0, faults: [] };
  for (let after: string | undefined = ""; after !== undefined;) {
    const page: { hash: string; size: number }[] = await rows(
      db,
      sql`select hash, size from contents where hash > ${after} order by hash limit ${PAGE}`,
    );
    const small = page.filter(({ size }) => size <= LARGEST_WHOLE).map(({ hash }) => hash);
    const damaged: string[] = [];
    for await (const found of ahead(loadContents(db, small), (batch) =>
      runTask("findDamaged", batch, small.length),
    ))
      damaged.push(...found);
    for (const { hash, size } of page)
      if (size > LARGEST_WHOLE && !(await isWhole(db, hash))) damaged.push(hash);
    for (const hash of damaged)
      checked.faults.push({
        kind: "content",
        message: `The stored content ${hash} is damaged${await usersOf(db, hash)}.`,
      });
    checked.count += page.length;
    after = page.at(-1)?.hash;
  }
  return checked;
}

async function isWhole(db: Database, hash: string): Promise<boolean> {
  try {
    await streamBytes(db, hash, async () => {});
    return true;
  } catch (error) {
    if (error instanceof Refusal && error.code === "content-damaged") return false;
    throw error;
  }
}

async function usersOf(db: Database, hash: string): Promise<string> {
  const users = await rows<{ name: string }>(
    db,
    sql`select a.name || ' ' || o.name || ' version ' || v.number as name
        from versions v join objects o on o.id = v.object_id join applications a on a.id = o.application_id
        where ${hash} in (v.source, v.loadable)`,
  );
  return users.length > 0 ? `: it is ${listSome(users.map(({ name }) => name))}` : "";
}
