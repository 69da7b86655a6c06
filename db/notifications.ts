import { sql } from "drizzle-orm";
import { bigint, index, integer, jsonb, pgTable, text, timestamp, unique } from "drizzle-orm/pg-core";
import type { DeliveryState, Notice } from "@/lib/admin/notifications/notice";
import type { Topic } from "@/lib/text/formats/notification-topics";
import { users } from "./access";
import { asNumber, instant, key } from "./columns";

/** Users choose their own address, so it is kept apart from the one in `users`, by which sign-in may know a person. */
export const subscribers = pgTable("subscribers", {
  userId: text()
    .primaryKey()
    .references(() => users.id, { onDelete: "cascade" }),
  address: text(),
  topics: text().array().$type<Topic[]>().notNull(),
});

/** One row: the last audit record that has been looked at for something to tell. */
export const noticedUpTo = pgTable("noticed_up_to", { number: bigint(asNumber).notNull() });

/** A notice on its way to one user or one webhook. */
export const deliveries = pgTable(
  "deliveries",
  {
    id: integer().primaryKey().generatedByDefaultAsIdentity(),
    /** The same for notices that say the same. */
    about: key().notNull(),
    channel: text().$type<"mail" | "webhook">().notNull(),
    recipient: key().notNull(),
    notice: jsonb().$type<Notice>().notNull(),
    state: text().$type<DeliveryState>().notNull().default("waiting"),
    attempts: integer().notNull().default(0),
    addedAt: timestamp(instant).notNull().defaultNow(),
    /** Null for at once. */
    nextAt: timestamp(instant),
    failure: text(),
  },
  (table) => [
    unique("told_once").on(table.about, table.channel, table.recipient),
    index("waiting_deliveries")
      .on(table.id)
      .where(sql`${table.state} = 'waiting'`),
  ],
);
