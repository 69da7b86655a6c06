import { sql } from "drizzle-orm";
import * as z from "zod";
import type { User } from "@/lib/kernel/access/user";
import { query, type ReadContext } from "@/lib/kernel/operations/operation";
import { loadBytes } from "@/lib/platform/contents/store";
import { streamBytes } from "@/lib/platform/contents/stream-bytes";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { sha256 } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";

/** Contents are shared between applications, so they are not hidden themselves. */
async function isOfVisibleObject(db: Database, hash: string): Promise<boolean> {
  const owners = sql`select object_id from versions where ${hash} in (source, loadable)
    union all select object_id from plan_entries p where ${hash} in (source, loadable) and exists (select from events where id = p.event_id)
    union all select object_id from displaced_files where content = ${hash}`;
  return (await rows(db, sql`select from objects where id in (${owners}) limit 1`)).length > 0;
}

async function requireReadable(db: Database, { access }: User, hash: string): Promise<void> {
  if (access.readsAll || (await isOfVisibleObject(db, hash))) return;
  throw new Refusal(
    "not-found",
    "no-content",
    `No object that you may read has the content ${hash}.`,
    "hash",
  );
}

export async function readableBytes(db: Database, user: User, hash: string): Promise<Buffer> {
  await requireReadable(db, user, hash);
  return loadBytes(db, hash);
}

/** A content for the field `base64` of an answer. It is empty where the bytes were delivered instead. */
export async function base64Of({ tx, deliverBytes }: ReadContext, hash: string): Promise<string> {
  if (!deliverBytes) return (await loadBytes(tx, hash)).toString("base64");
  await streamBytes(tx, hash, deliverBytes);
  return "";
}

export const readContent = query({
  name: "content.read",
  summary: "Stored bytes by their SHA-256, such as a drifted file that an event overwrote.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({ hash: sha256.describe("The content's SHA-256.") }),
  output: z.object({ base64: z.string() }),
  async run(context, { hash }) {
    await requireReadable(context.tx, context.user, hash);
    return { base64: await base64Of(context, hash) };
  },
});
