import { createHash } from "node:crypto";
import { execFileSync } from "node:child_process";
import { lchownSync, lstatSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import type { ClientConfig } from "pg";
import { Refusal } from "@/lib/text/refusal";
import { describeError } from "../system-error";

export interface Account {
  uid: number;
  gid: number;
}

/** Where the embedded Postgres of one data folder lives, and whom it runs as. */
export interface Cluster {
  home: string;
  folder: string;
  data: string;
  socket: string;
  log: string;
  /** Set under root, which Postgres refuses to run as. */
  account: Account | undefined;
  connection: ClientConfig;
}

const LONGEST_SOCKET_FOLDER = 85;

export function locateCluster(home: string): Cluster {
  const folder = join(home, "database");
  const shortName = `/tmp/paceline-${createHash("sha256").update(home).digest("hex").slice(0, 20)}`;
  // The folder's name becomes part of a socket path, which is short, and of a Postgres setting, which is a list.
  const fits = Buffer.byteLength(folder) <= LONGEST_SOCKET_FOLDER && !/[,"]/.test(folder);
  const socket = fits ? folder : shortName;
  return {
    home,
    folder,
    socket,
    data: join(folder, "data"),
    log: join(folder, "postgres.log"),
    account: process.getuid?.() === 0 ? nobody() : undefined,
    connection: { host: socket, port: 5432, user: "paceline", database: "postgres", ssl: false },
  };
}

function nobody(): Account {
  const entry = /^nobody:[^:]*:(\d+):(\d+):/m.exec(readFileSync("/etc/passwd", "utf8"));
  const ask = (flag: string): string => execFileSync("id", [flag, "nobody"], { encoding: "utf8" });
  return { uid: Number(entry?.[1] ?? ask("-u")), gid: Number(entry?.[2] ?? ask("-g")) };
}

/** The outermost folder on the way to `folder` that `account` may not pass through. */
export function closedFolder(folder: string, account: Account): string | undefined {
  const outer = folder === dirname(folder) ? undefined : closedFolder(dirname(folder), account);
  if (outer) return outer;
  const { mode, uid, gid } = statSync(folder);
  const enter = uid === account.uid ? 0o100 : gid === account.gid ? 0o010 : 0o001;
  return mode & enter ? undefined : folder;
}

/** Only the folders' owner can reach the socket, which is why the database needs no password. */
export function makePrivateFolders(cluster: Cluster): void {
  const { account, home } = cluster;
  const closed = account && closedFolder(home, account);
  if (closed) {
    throw new Refusal(
      "unavailable",
      "data-folder-unusable",
      `Under root the embedded database runs as the user nobody, who may not enter ${closed}. ` +
        `Allow that (chmod o+x), set PACELINE_HOME to another folder, or set DATABASE_URL.`,
    );
  }
  for (const folder of new Set([cluster.folder, cluster.socket])) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      // Whoever made it may have been killed, or be a moment behind.
      if (account && lstatSync(folder).uid === 0) lchownSync(folder, account.uid, account.gid);
    } catch (error) {
      throw new Refusal(
        "unavailable",
        "data-folder-unusable",
        `${folder} cannot be made: ${describeError(error)}. Set PACELINE_HOME to a folder of yours.`,
      );
    }
    const { uid } = folder === cluster.folder ? statSync(folder) : lstatSync(folder);
    if (uid !== (account?.uid ?? process.getuid?.()) && uid !== process.getuid?.()) {
      throw new Refusal(
        "unavailable",
        "data-folder-unusable",
        `${folder} belongs to another user. Run Paceline as that user, or set PACELINE_HOME to a folder of yours.`,
      );
    }
  }
}

/** The lines of the file that the server keeps while it runs. */
function serverFile(cluster: Cluster): string[] {
  try {
    return readFileSync(join(cluster.data, "postmaster.pid"), "utf8").split("\n");
  } catch {
    return [];
  }
}

export function serverPid(cluster: Cluster): number | undefined {
  return Number.parseInt(serverFile(cluster)[0] ?? "") || undefined;
}

export function isStopping(cluster: Cluster): boolean {
  return serverFile(cluster)[7]?.trim() === "stopping";
}
