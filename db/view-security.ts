import { integer, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import type { ViewUsage } from "@/lib/text/formats/view-usage";
import { applications } from "./applications";
import { key } from "./columns";

/** What an application may do with every DDM of one name. The name `*` holds its default. */
export const viewRules = pgTable(
  "view_rules",
  {
    applicationId: integer()
      .notNull()
      .references(() => applications.id, { onDelete: "cascade" }),
    name: key().notNull(),
    usage: text().$type<ViewUsage>().notNull(),
    /** The numbers of the versions that were registered by hand. */
    registered: integer().array().notNull().default([]),
  },
  (table) => [primaryKey({ columns: [table.applicationId, table.name] })],
);
