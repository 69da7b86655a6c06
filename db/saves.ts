import { bigint, index, integer, pgTable, timestamp } from "drizzle-orm/pg-core";
import { applications, statuses } from "./applications";
import { asNumber, instant, key } from "./columns";

/** Who changed a file in the editor or on the merge page. It makes them an author of the version that comes of it. */
export const saves = pgTable(
  "saves",
  {
    id: bigint(asNumber).primaryKey().generatedByDefaultAsIdentity(),
    applicationId: integer()
      .notNull()
      .references(() => applications.id, { onDelete: "cascade" }),
    statusId: integer()
      .notNull()
      .references(() => statuses.id, { onDelete: "cascade" }),
    /** A new file has no object yet, so it is known by its name and type. */
    name: key().notNull(),
    type: key().notNull(),
    username: key().notNull(),
    at: timestamp(instant).notNull(),
  },
  (table) => [index().on(table.applicationId, table.name)],
);
