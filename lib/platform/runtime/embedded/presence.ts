import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { lockKinds } from "../advisory-locks";
import { type Cluster, isStopping, serverPid } from "./cluster";

// Every process that uses the embedded database holds a shared lock in it. Whoever can get that lock
// exclusively is the last one, and stops the server.

/** A connection to the server, if it is taking any. */
export async function tryConnect(cluster: Cluster, firstStatement: string): Promise<pg.Client | undefined> {
  const client = new pg.Client(cluster.connection);
  // A lost connection shows in the next query, or in the "end" event.
  client.on("error", () => {});
  try {
    await client.connect();
    await client.query(firstStatement);
    return client;
  } catch {
    await client.end();
    return undefined;
  }
}

export async function announcePresence(cluster: Cluster): Promise<pg.Client | undefined> {
  const client = await tryConnect(cluster, `select pg_advisory_lock_shared(${lockKinds.presence}, 0)`);
  // The shutdown ends the last process's connection too, and may hand its lock on before it ends this one.
  if (!client || !isStopping(cluster)) return client;
  await client.end();
  return undefined;
}

async function isLast(client: pg.Client): Promise<boolean> {
  try {
    await client.query("select pg_advisory_unlock_all()");
    return (await client.query(`select pg_try_advisory_lock(${lockKinds.presence}, 0) as last`)).rows[0].last;
  } catch {
    // Another process left in the same moment, found itself the last, and has stopped the server.
    return false;
  }
}

/** Answers whether this was the last process. */
export async function stopIfLast(cluster: Cluster, client: pg.Client): Promise<boolean> {
  const last = await isLast(client);
  const pid = serverPid(cluster);
  if (!last || !pid) return false;
  process.kill(pid, "SIGINT");
  for (const giveUp = Date.now() + 60_000; serverPid(cluster) === pid && Date.now() < giveUp;) await sleep(1);
  return true;
}
