import { integer, jsonb, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import type { Values } from "@/lib/text/definitions/generate/generator";
import { applications } from "./applications";
import { instant, key, stamps } from "./columns";

/** One generator's part of a set of defaults. */
export const generationDefaults = pgTable(
  "generation_defaults",
  {
    name: key().notNull(),
    kind: text().notNull(),
    options: jsonb().$type<Values>().notNull(),
    /** The options that whoever generates cannot change. */
    protectedOptions: text().array().notNull(),
    ...stamps,
  },
  (table) => [primaryKey({ columns: [table.name, table.kind] })],
);

/** Where a member came from, so that it can be made again. */
export const generatedMembers = pgTable(
  "generated_members",
  {
    applicationId: integer()
      .notNull()
      .references(() => applications.id, { onDelete: "cascade" }),
    name: key().notNull(),
    type: text().notNull(),
    dictionaryId: integer()
      .notNull()
      .references(() => applications.id, { onDelete: "cascade" }),
    source: key().notNull(),
    kind: text().notNull(),
    options: jsonb().$type<Values>().notNull(),
    /** Of the text as it was generated, whatever code page its file has. */
    textHash: text().notNull(),
    generatedBy: text().notNull(),
    generatedAt: timestamp(instant).notNull(),
  },
  (table) => [primaryKey({ columns: [table.applicationId, table.name, table.type] })],
);
