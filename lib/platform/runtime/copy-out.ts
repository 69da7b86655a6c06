import type pg from "pg";
import copyStreams from "pg-copy-streams";
import type { Database } from "./database";

/** The signature, flags and header length of COPY's binary format. A row starts with its count of fields. */
const HEADER = 11 + 4 + 4;

/**
 * The bytes of each column of a query that gives one row; a null has none. An ordinary result would spell them out as
 * text, which costs more than reading them. COPY takes no parameters, so the caller must vouch for the whole of `query`.
 */
export async function copyOut(db: Database, query: string): Promise<Buffer[]> {
  // Drizzle has no public way to a transaction's connection.
  const held = (db._.session as unknown as { client: pg.Pool | pg.PoolClient }).client;
  const client = "release" in held ? held : await held.connect();
  try {
    const chunks: Buffer[] = [];
    for await (const chunk of client.query(copyStreams.to(`copy (${query}) to stdout (format binary)`)))
      chunks.push(chunk);
    const all = Buffer.concat(chunks);
    let end = HEADER + 2;
    return Array.from({ length: all.readInt16BE(HEADER) }, () => {
      const length = Math.max(0, all.readInt32BE(end));
      return all.subarray(end + 4, (end += 4 + length));
    });
  } finally {
    if (client !== held) client.release();
  }
}
