import { sql } from "drizzle-orm";
import { index, integer, pgTable, primaryKey, text, timestamp, uniqueIndex } from "drizzle-orm/pg-core";
import type { Scope } from "@/lib/kernel/access/scopes";
import { users } from "./access";
import { instant, key } from "./columns";

/** A revoked token keeps its row, since the audit trail names it. */
export const tokens = pgTable(
  "tokens",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    userId: text()
      .notNull()
      .references(() => users.id, { onDelete: "cascade" }),
    name: key().notNull(),
    /** SHA-256 of the secret. */
    hash: key().notNull().unique(),
    scopes: text().array().$type<Scope[]>().notNull(),
    addedAt: timestamp(instant).notNull().defaultNow(),
    expiresAt: timestamp(instant).notNull(),
    usedAt: timestamp(instant),
    revokedAt: timestamp(instant),
    revokedBy: text(),
  },
  (table) => [
    uniqueIndex("one_token_name")
      .on(table.userId, table.name)
      .where(sql`${table.revokedAt} is null`),
  ],
);

/** Written in the transaction of the change that it answers, so there is never one without the other. */
export const idempotencyKeys = pgTable(
  "idempotency_keys",
  {
    tokenId: integer()
      .notNull()
      .references(() => tokens.id, { onDelete: "cascade" }),
    key: key().notNull(),
    fingerprint: key().notNull(),
    /** JSON as text, since jsonb reorders keys and refuses a NUL. */
    answer: text(),
    addedAt: timestamp(instant).notNull().defaultNow(),
  },
  (table) => [primaryKey({ columns: [table.tokenId, table.key] }), index().on(table.addedAt)],
);
