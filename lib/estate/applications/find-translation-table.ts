import { eq } from "drizzle-orm";
import { translationTables } from "@/db/translations";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";

export type TranslationTable = typeof translationTables.$inferSelect;

export async function tableNames(db: Database): Promise<string[]> {
  const { name } = translationTables;
  return (await db.select({ name }).from(translationTables).orderBy(name)).map((table) => table.name);
}

export async function findTable(db: Database, name: string, lock?: "for update"): Promise<TranslationTable> {
  const select = db.select().from(translationTables).where(eq(translationTables.name, name));
  const [found] = await (lock ? select.for("update") : select);
  if (found) return found;
  const known = listSome(await tableNames(db));
  throw new Refusal(
    "not-found",
    "no-translation-table",
    `There is no file translation table ${name}. ${known ? `There are: ${known}.` : "An administrator can add one."}`,
    "translationTable",
  );
}
