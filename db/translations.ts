import { integer, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import type { TranslationEntry } from "@/lib/text/formats/translation-entries";
import { key, stamps } from "./columns";

/** PAC's file translation tables. */
export const translationTables = pgTable("translation_tables", {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  name: key().notNull().unique(),
  entries: jsonb().$type<TranslationEntry[]>().notNull().default([]),
  description: text().notNull().default(""),
  keywords: text().array().notNull().default([]),
  ...stamps,
});
