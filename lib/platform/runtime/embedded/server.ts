import { type ChildProcess, execFile, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { closeSync, existsSync, openSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { Refusal } from "@/lib/text/refusal";
import { log } from "../log";
import { syncFileSystem } from "../sync-file-system";
import { describeError } from "../system-error";
import { findBinaries } from "./binaries";
import type { Cluster } from "./cluster";

// The cluster is made under another name and then renamed, so a kill or a race leaves no half of one.

const settings = {
  listen_addresses: "",
  port: "5432",
  shared_buffers: "256MB",
  work_mem: "64MB",
  max_wal_size: "2GB",
  wal_level: "minimal",
  max_wal_senders: "0",
  // Filling each new log file with zeros first would write a large import's log twice.
  wal_init_zero: "off",
  // Each further process makes every command's start and stop longer, and the data is mostly in the system's cache.
  io_method: "sync",
  max_logical_replication_workers: "0",
  log_min_messages: "fatal",
  log_checkpoints: "off",
};

/** The user's PG* variables and locale are for other databases. */
const env = {
  PATH: process.env.PATH,
  LC_ALL: "C",
  NODE_ENV: process.env.NODE_ENV,
  // A connection keeps this much freed memory, rather than have the system clear it anew for each large statement.
  GLIBC_TUNABLES: `glibc.malloc.trim_threshold=${16 * 2 ** 20}:glibc.malloc.mmap_threshold=${8 * 2 ** 20}`,
};

/** Makes the database under another name and renames it, so that a kill or a race leaves no half of one. */
export async function createCluster(cluster: Cluster): Promise<void> {
  const unfinished = join(cluster.folder, `new-${randomUUID()}`);
  // Where the whole file system can be synced at once, that beats initdb's thousand single syncs.
  const syncsAtOnce = await syncFileSystem(cluster.folder);
  const args = [
    "-D",
    unfinished,
    "-U",
    "paceline",
    "-A",
    "trust",
    "-E",
    "UTF8",
    "--locale=C",
    "--locale-provider=builtin",
    "--builtin-locale=C.UTF-8",
    "-c",
    "timezone=UTC",
    "-c",
    "log_timezone=UTC",
  ];
  try {
    await promisify(execFile)(
      join(findBinaries(cluster), "initdb"),
      syncsAtOnce ? [...args, "--no-sync"] : args,
      {
        ...cluster.account,
        cwd: cluster.folder,
        env: { ...env, TZ: "UTC" },
      },
    );
    if (syncsAtOnce) await syncFileSystem(cluster.folder);
    renameSync(unfinished, cluster.data);
    log(`${cluster.home} had no database, so a new, empty one has been made.`);
  } catch (error) {
    rmSync(unfinished, { recursive: true, force: true });
    if (existsSync(cluster.data)) return;
    if (error instanceof Refusal) throw error;
    throw new Refusal(
      "unavailable",
      "database-not-made",
      `The database cannot be made in ${cluster.folder}: ${String(error)}`,
    );
  }
}

const spawned = new Set<ChildProcess>();

/** A child that has been told to stop stays in the process table until its parent has seen it end. */
export async function serversEnded(): Promise<void> {
  for (const giveUp = Date.now() + 500; spawned.size > 0 && Date.now() < giveUp;) await sleep(1);
}

function openLog({ log: file }: Cluster): number {
  try {
    return openSync(file, "a");
  } catch (error) {
    throw new Refusal(
      "unavailable",
      "data-folder-unusable",
      `${file} cannot be written: ${describeError(error)}. Run Paceline as the user who made this data folder, or set PACELINE_HOME to another.`,
    );
  }
}

/** Postgres outlives this process if others still use it. It exits at once if it is already running. */
export function spawnServer(cluster: Cluster): ChildProcess {
  const options = Object.entries({ ...settings, unix_socket_directories: cluster.socket });
  const args = ["-D", cluster.data, ...options.flatMap(([name, value]) => ["-c", `${name}=${value}`])];
  const logFile = openLog(cluster);
  try {
    const server = spawn(join(findBinaries(cluster), "postgres"), args, {
      ...cluster.account,
      cwd: cluster.folder,
      env,
      detached: true,
      stdio: ["ignore", logFile, logFile],
    });
    server.unref();
    spawned.add(server.once("exit", () => spawned.delete(server)));
    return server;
  } finally {
    closeSync(logFile);
  }
}

export function lastLogLines(cluster: Cluster): string {
  return existsSync(cluster.log)
    ? readFileSync(cluster.log, "utf8").trim().split("\n").slice(-3).join("\n")
    : "";
}
