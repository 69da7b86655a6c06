import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { Refusal } from "@/lib/text/refusal";
import { log } from "../log";
import { packageRoot } from "../package-root";
import { type Cluster, locateCluster, makePrivateFolders, serverPid } from "./cluster";
import { announcePresence, stopIfLast } from "./presence";
import { createCluster, lastLogLines, serversEnded, spawnServer } from "./server";

export interface Membership {
  connection: pg.ClientConfig;
  leave(): Promise<void>;
}

const joinedAhead = new Map<string, Promise<Membership>>();

/**
 * Has a stopped database start while this process goes on loading. The next `joinDatabase` takes that over, faults and
 * all. Call what this answers at the end: it leaves, if nothing needed the database after all.
 */
export function joinAhead(home: string): () => Promise<void> {
  const cluster = locateCluster(home);
  if (!existsSync(cluster.data) || serverPid(cluster)) return async () => {};
  const joining = joinDatabase(home);
  joinedAhead.set(home, joining);
  const joined = joining.catch(() => undefined);
  return async () => {
    if (joinedAhead.delete(home)) await (await joined)?.leave();
  };
}

/** Starts the data folder's embedded Postgres or joins the running one. It runs until the last user leaves. */
export async function joinDatabase(home: string): Promise<Membership> {
  const ahead = joinedAhead.get(home);
  joinedAhead.delete(home);
  if (ahead) return ahead;
  const cluster = locateCluster(home);
  makePrivateFolders(cluster);
  // Where it is there, nothing is awaited until the server has been spawned.
  if (!existsSync(cluster.data)) await createCluster(cluster);
  const watcher = watchThisProcess(home);

  let leaving = false;
  const stayPresent = async (): Promise<pg.Client> => {
    const client = await startAndConnect(cluster);
    client.once("end", () => {
      if (leaving) return;
      log("The embedded database stopped. Starting it again.");
      presence = stayPresent();
      presence.catch((error) => log("The embedded database did not start", error));
    });
    return client;
  };
  let presence = stayPresent();

  const leave = async (): Promise<void> => {
    if (leaving) return;
    leaving = true;
    const client = await presence.catch(() => undefined);
    try {
      if (client && (await stopIfLast(cluster, client).finally(() => client.end()))) await serversEnded();
    } finally {
      await watcher.dismiss();
    }
  };
  await presence.catch(async (error) => {
    await leave();
    throw error;
  });
  return { connection: cluster.connection, leave };
}

async function startAndConnect(cluster: Cluster): Promise<pg.Client> {
  const start = (): ChildProcess =>
    spawnServer(cluster).on("error", (error) => log("Postgres cannot be run", error));
  let server = serverPid(cluster) ? undefined : start();
  let failedStarts = 0;
  for (const giveUp = Date.now() + 120_000; Date.now() < giveUp && failedStarts < 20; await sleep(5)) {
    const client = await announcePresence(cluster);
    if (client) return client;
    if (server && server.exitCode === null && server.signalCode === null) continue;
    if (server) {
      // Another process's server may be on its way up or down, which is no failure.
      if (!isAlive(serverPid(cluster))) failedStarts++;
      await sleep(100);
    }
    server = start();
  }
  throw new Refusal(
    "unavailable",
    "database-did-not-start",
    `The embedded database did not start. ${cluster.log} ends with:\n${lastLogLines(cluster)}`,
  );
}

function isAlive(pid: number | undefined): boolean {
  try {
    return pid !== undefined && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** A shell that waits on a pipe from this process. If the pipe closes without a word, this process was killed. */
function watchThisProcess(home: string): { dismiss(): Promise<void> } {
  const program = join(packageRoot, "dist", "leave-database.js");
  const watcher = spawn("/bin/sh", ["-c", 'read word || exec "$0" "$@"', process.execPath, program, home], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const ended = once(watcher, "exit");
  watcher.stdin.on("error", () => {});
  return {
    async dismiss() {
      watcher.stdin.end("left\n");
      await ended;
    },
  };
}
