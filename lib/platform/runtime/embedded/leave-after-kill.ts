// Runs as a program of its own, in the name of a process that was killed before it could leave the database.
import { setTimeout as sleep } from "node:timers/promises";
import { locateCluster, serverPid } from "./cluster";
import { stopIfLast, tryConnect } from "./presence";

const cluster = locateCluster(process.argv[2] ?? "");

// The server may still be starting, and may take a moment to see that the killed process's lock is free.
let looks = 0;
for (let attempt = 0; attempt < 300 && looks < 5; attempt++) {
  const client = await tryConnect(cluster, "select 1");
  const stopped = client && (await stopIfLast(cluster, client).finally(() => client.end()));
  if (stopped) break;
  if (client || !serverPid(cluster)) looks++;
  await sleep(100);
}
