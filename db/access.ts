import { boolean, index, integer, jsonb, pgTable, primaryKey, text, timestamp } from "drizzle-orm/pg-core";
import type { Right } from "@/lib/kernel/access/rights";
import type { Profile } from "@/lib/text/formats/profile";
import { instant, key, stamps } from "./columns";

/** The sign-in library reads `users`, `sessions`, `accounts` and `verifications`, and names their fields. */
const signInStamps = {
  createdAt: timestamp(instant).notNull().defaultNow(),
  updatedAt: timestamp(instant).notNull().defaultNow(),
};

export const users = pgTable("users", {
  id: text().primaryKey(),
  username: key().notNull().unique(),
  displayUsername: text(),
  /** The person's full name. */
  name: text().notNull().default(""),
  email: text().unique(),
  emailVerified: boolean().notNull().default(false),
  image: text(),
  /** The sign-in library refuses to work on a table with a required column that it does not know. */
  rights: text()
    .array()
    .$type<Right[]>()
    .notNull()
    .$default(() => []),
  profile: jsonb().$type<Profile>(),
  batchId: key(),
  deactivatedAt: timestamp(instant),
  revision: integer().notNull().default(1),
  ...signInStamps,
});

const ownedByUser = {
  userId: text()
    .notNull()
    .references(() => users.id, { onDelete: "cascade" }),
};

export const sessions = pgTable(
  "sessions",
  {
    id: text().primaryKey(),
    ...ownedByUser,
    token: text().notNull().unique(),
    expiresAt: timestamp(instant).notNull(),
    ipAddress: text(),
    userAgent: text(),
    ...signInStamps,
  },
  (table) => [index().on(table.userId)],
);

export const accounts = pgTable(
  "accounts",
  {
    id: text().primaryKey(),
    ...ownedByUser,
    accountId: text().notNull(),
    providerId: text().notNull(),
    password: text(),
    accessToken: text(),
    refreshToken: text(),
    idToken: text(),
    accessTokenExpiresAt: timestamp(instant),
    refreshTokenExpiresAt: timestamp(instant),
    scope: text(),
    ...signInStamps,
  },
  (table) => [index().on(table.userId)],
);

export const verifications = pgTable("verifications", {
  id: text().primaryKey(),
  identifier: text().notNull(),
  value: text().notNull(),
  expiresAt: timestamp(instant).notNull(),
  ...signInStamps,
});

/** One-time links that set a password. The one without a user creates the first administrator. */
export const passwordLinks = pgTable("password_links", {
  tokenHash: text().primaryKey(),
  userId: text().references(() => users.id, { onDelete: "cascade" }),
  expiresAt: timestamp(instant).notNull(),
});

/** Keys that every web process of one installation must share. */
export const secrets = pgTable("secrets", {
  name: text().primaryKey(),
  value: text().notNull(),
});

export const groups = pgTable("groups", {
  id: integer().primaryKey().generatedByDefaultAsIdentity(),
  name: key().notNull().unique(),
  description: text().notNull().default(""),
  rights: text().array().$type<Right[]>().notNull(),
  /** What it adds to its members' profiles. */
  profile: jsonb().$type<Profile>(),
  ...stamps,
});

export const groupMembers = pgTable(
  "group_members",
  {
    groupId: integer()
      .notNull()
      .references(() => groups.id, { onDelete: "cascade" }),
    ...ownedByUser,
  },
  (table) => [primaryKey({ columns: [table.userId, table.groupId] })],
);
