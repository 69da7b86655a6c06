import { bigint, boolean, index, integer, json, pgTable, text } from "drizzle-orm/pg-core";
import type { CommitPurpose } from "@/lib/estate/event-records/commits";
import type { ChangedFile } from "@/lib/release/steps/link-commands";
import { links } from "./applications";
import { asNumber, key } from "./columns";
import { events } from "./events";

const ofEvent = {
  id: bigint(asNumber).primaryKey().generatedByDefaultAsIdentity(),
  eventId: integer()
    .notNull()
    .references(() => events.id, { onDelete: "cascade" }),
};

/** The commit that an event took its files from, and those that it made. They outlive the link. */
export const eventCommits = pgTable(
  "event_commits",
  {
    ...ofEvent,
    statusId: integer().notNull(),
    /** The location as it was shown then. */
    location: text().notNull(),
    purpose: text().$type<CommitPurpose>().notNull(),
    commit: key().notNull(),
  },
  (table) => [index().on(table.eventId), index().on(table.location)],
);

/** A link's command that an unfinished event owes, written with the placements so that no kill can lose it. */
export const owedCommands = pgTable("owed_commands", {
  ...ofEvent,
  linkId: integer()
    .notNull()
    .references(() => links.id, { onDelete: "cascade" }),
  action: text().$type<"deploy" | "move" | "undo">().notNull(),
  files: json().$type<ChangedFile[]>().notNull(),
  done: boolean().notNull().default(false),
});
