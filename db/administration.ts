import { integer, jsonb, pgTable, text, timestamp } from "drizzle-orm/pg-core";
import type { Defaults } from "@/lib/estate/defaults/defaults";
import type { AddedType } from "@/lib/text/formats/object-types";
import { instant, key, stamps } from "./columns";

/** A row for each part of the defaults that was ever changed, and one for each user's workplan of Predict commands. */
export const siteDefaults = pgTable("site_defaults", {
  part: text().$type<keyof Defaults | `plan ${string}`>().primaryKey(),
  value: jsonb().$type<object>().notNull(),
  ...stamps,
});

/** The object types that administrators have added. */
export const foreignTypes = pgTable("foreign_types", {
  code: key().primaryKey(),
  label: text().notNull(),
  format: text().$type<AddedType["format"]>().notNull(),
  language: text().$type<NonNullable<AddedType["language"]>>(),
  extensions: text().array().notNull(),
  description: text().notNull().default(""),
  ...stamps,
});

/** How each `verify` came out. It is a note for the dashboard, and no evidence. */
export const verifyRuns = pgTable("verify_runs", {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  at: timestamp(instant).notNull().defaultNow(),
  username: text().notNull(),
  faults: integer().notNull(),
});
