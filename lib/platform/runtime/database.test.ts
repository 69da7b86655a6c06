import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { newInstallation } from "@/test/installation";
import { copyOut } from "./copy-out";
import { isLostConnection } from "./system-error";

const uses = {
  "a transaction": (db) => db.transaction((tx) => tx.execute(sql`select 1`)),
  "a query": (db) => db.execute(sql`select 1`),
  "a copy": (db) => copyOut(db, "select 'a'::bytea"),
};

// One that stayed taken would keep the process from ending.
test.each(Object.keys(uses))("a connection that is lost as %s takes it is given back", async (use) => {
  const { db, pool } = (await newInstallation()).runtime;
  await db.execute(sql`select 1`);
  pool.once("acquire", (client) => client.connection.stream.destroy());
  await expect(uses[use](db)).rejects.toSatisfy(isLostConnection);
  expect(pool.totalCount - pool.idleCount).toBe(0);
});
