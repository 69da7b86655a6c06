import { bigint, boolean, index, integer, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import type { ArchiveState } from "@/lib/release/old-versions/archive";
import { applications } from "./applications";
import { asNumber, instant, key } from "./columns";
import { events } from "./events";

const ofApplication = () => integer().references(() => applications.id, { onDelete: "cascade" });
const ofEvent = () => integer().references(() => events.id, { onDelete: "cascade" });

/** Where an application has no row, the defaults hold. */
export const retentionRules = pgTable("retention_rules", {
  applicationId: ofApplication().primaryKey(),
  keepVersions: integer().notNull(),
  keepDays: integer().notNull(),
  keepArchivedVersions: integer().notNull(),
  keepArchivedDays: integer().notNull(),
  revision: integer().notNull(),
  modifiedBy: text().notNull(),
});

/** The plan of an event to or from ARCHIVE, or of one that retires old versions. Unlike any other plan, it may hold several versions of one object. */
export const archiveEntries = pgTable(
  "archive_entries",
  {
    eventId: ofEvent().notNull(),
    versionId: integer().notNull(),
    /** The list asked for this version by its number. */
    named: boolean().notNull(),
    /** In an event from ARCHIVE, the archive event whose file has the version. */
    archiveId: integer(),
  },
  (table) => [primaryKey({ columns: [table.eventId, table.versionId] })],
);

/** The file that an archive event wrote. */
export const archives = pgTable("archives", {
  eventId: ofEvent().primaryKey(),
  state: text().$type<ArchiveState>().notNull(),
  file: text().notNull(),
  size: bigint(asNumber).notNull(),
  sha256: key().notNull(),
  manifestHash: key().notNull(),
  volume: text().notNull().default(""),
  notes: text().notNull().default(""),
  /** Why the last finalization stopped. */
  failure: text(),
  verifiedBy: text(),
  verifiedAt: timestamp(instant),
  finalizedBy: text(),
  finalizedAt: timestamp(instant),
  revision: integer().notNull().default(1),
  modifiedBy: text(),
});

/**
 * Versions whose contents have left CONTROL. The version's own row and its placements stay, so its number is never
 * used again and the past reads as it was. The purged ones are the purge log.
 */
export const removedVersions = pgTable(
  "removed_versions",
  {
    versionId: integer().primaryKey(),
    applicationId: ofApplication().notNull(),
    state: text().$type<"archived" | "purged">().notNull(),
    /** The archive event whose file has it. Null for a version that was purged straight from CONTROL. */
    archiveId: integer(),
    /** The retirement that purged it, if it was one. */
    retiredBy: integer(),
    size: integer().notNull(),
    reason: text().notNull(),
    username: text().notNull(),
    at: timestamp(instant).notNull().defaultNow(),
  },
  (table) => [index().on(table.applicationId), index().on(table.archiveId)],
);

/** Versions that no event may move or build with. */
export const deactivatedVersions = pgTable("deactivated_versions", {
  versionId: integer().primaryKey(),
  applicationId: ofApplication().notNull(),
  reason: text().notNull(),
  username: text().notNull(),
  at: timestamp(instant).notNull().defaultNow(),
});
