import { getPriority } from "node:os";
import { expect, test } from "vitest";
import { newEmbeddedInstallation, newInstallation } from "@/test/installation";
import { lowerBackendPriority } from "./backend-priority";
import { openDatabase } from "./database";

test.each([
  ["the embedded database gives way", newEmbeddedInstallation, true],
  ["an external database, whose process ids are another machine's, is left alone", newInstallation, false],
])("a connection to %s", async (_, open, lowers) => {
  const { pool, config } = (await open()).runtime;
  const [bulk, other] = [await pool.connect(), await pool.connect()];
  const lowered = await lowerBackendPriority(openDatabase(bulk), config);
  const givesWay = getPriority(bulk.processID) > getPriority(other.processID);
  bulk.release(true);
  other.release();
  expect([lowered, givesWay]).toEqual([lowers, lowers]);
});
