import { readFile, statfs } from "node:fs/promises";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import * as z from "zod";
import { lastVerify } from "@/lib/admin/verify/last-verify";
import { query } from "@/lib/kernel/operations/operation";
import { isoTime, only, rows } from "@/lib/platform/runtime/database";
import { packageRoot } from "@/lib/platform/runtime/package-root";
import { timeView } from "@/lib/platform/vocabulary/fields";
import { formatBytes } from "@/lib/text/formats/measures";
import { facts, shortTime } from "@/lib/text/formats/printing";

const stored = z.object({
  postgres: z.string(),
  database: z.string(),
  /** The time of the first audit record. */
  inUseSince: z.string().nullable(),
  applications: z.number(),
  auditRecords: z.number(),
  /** Bytes on disk. */
  databaseSize: z.number(),
  contentsSize: z.number(),
  auditSize: z.number(),
});

export const showControlInformation = query({
  name: "system.control",
  summary: "Control information: versions, where the data is, how much room it takes, and the last verify.",
  right: "administer",
  access: { kind: "none" },
  input: z.object({}),
  output: stored.extend({
    version: z.string(),
    node: z.string(),
    home: z.string(),
    /** On the data folder's disk. */
    freeSpace: z.number().nullable(),
    lastVerify: z.object({ at: timeView, username: z.string(), faults: z.number() }).nullable(),
  }),
  command: {
    words: "control",
    print: ({ lastVerify, ...held }) =>
      facts({
        Paceline: held.version,
        Node: held.node,
        Postgres: held.postgres,
        "Data folder": held.home,
        "In use since": shortTime(held.inUseSince),
        Applications: held.applications,
        "Audit records": held.auditRecords,
        Database: `${held.database}, ${formatBytes(held.databaseSize)}`,
        Contents: formatBytes(held.contentsSize),
        "Audit trail": formatBytes(held.auditSize),
        "Free space": held.freeSpace === null ? null : formatBytes(held.freeSpace),
        "Last verify": lastVerify
          ? `${shortTime(lastVerify.at)} by ${lastVerify.username}, faults: ${lastVerify.faults}`
          : "never",
      }),
  },
  run: async ({ tx, config }) => ({
    ...only(
      await rows<z.output<typeof stored>>(
        tx,
        sql`select current_setting('server_version') as postgres, current_database() as database,
              (select ${isoTime(sql`at`)} from audit_records order by number limit 1) as "inUseSince",
              (select count(*)::int from applications) as applications,
              (select coalesce(max(number), 0)::float8 from audit_records) as "auditRecords",
              pg_database_size(current_database())::float8 as "databaseSize",
              pg_total_relation_size('contents')::float8 as "contentsSize",
              pg_total_relation_size('audit_records')::float8 as "auditSize"`,
      ),
    ),
    version: JSON.parse(await readFile(join(packageRoot, "package.json"), "utf8")).version,
    node: process.versions.node,
    home: config.home,
    freeSpace: await statfs(config.home).then(
      ({ bavail, bsize }) => bavail * bsize,
      () => null,
    ),
    lastVerify: await lastVerify(tx),
  }),
});
