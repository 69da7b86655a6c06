import { sql } from "drizzle-orm";
import { ahead } from "@/lib/platform/contents/ahead";
import { loadContents } from "@/lib/platform/contents/store";
import { runTask } from "@/lib/platform/contents/threads";
import { listSome } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Checked } from "./fault";

const PAGE = 20_000;

/** Unpacks and hashes every stored content. */
export async function verifyContents(db: Database): Promise<Checked> {
  const checked: Checked = { count: 0, faults: [] };
  for (let after: string | undefined = ""; after !== undefined;) {
    const page: { hash: string }[] = await rows(
      db,
      sql`select hash from contents where hash > ${after} order by hash limit ${PAGE}`,
    );
    const hashes = page.map(({ hash }) => hash);
    for await (const damaged of ahead(loadContents(db, hashes), (batch) =>
      runTask("findDamaged", batch, hashes.length),
    )) {
      for (const hash of damaged)
        checked.faults.push({
          kind: "content",
          message: `The stored content ${hash} is damaged${await usersOf(db, hash)}.`,
        });
    }
    checked.count += hashes.length;
    after = hashes.at(-1);
  }
  return checked;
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
