import { randomBytes } from "node:crypto";
import {
  appendFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { nameOf } from "./estate";
import { inLargeApplication } from "./large-application";
import { duration, type Row, type Settings } from "./measure";
import { type Served, whileServing } from "./serve";

const application = "ESTATE";
const EDITED = 2000;

function api(path: string, input: Record<string, unknown>): string {
  const query = Object.entries(input).map(([name, value]) => [
    name,
    typeof value === "string" ? value : JSON.stringify(value),
  ]);
  return `/api/v1/${path}?${new URLSearchParams(query)}`;
}

/** Answers the size of the body, and keeps none of it. */
function load({ address, headers }: Served, path: string, signal?: AbortSignal): Promise<number> {
  return new Promise((resolve, reject) =>
    get(address + path, { headers, signal }, (response) => {
      if (response.statusCode !== 200) reject(new Error(`${path} answered ${response.statusCode}`));
      let size = 0;
      response.on("data", (chunk: Buffer) => (size += chunk.length));
      response.on("end", () => resolve(size)).on("error", reject);
    }).on("error", reject),
  );
}

/** Another user asks for the health route again and again meanwhile. The peak is Linux's, of the server's process. */
async function watched(served: Served, work: string, run: () => Promise<number>): Promise<Row> {
  writeFileSync(`/proc/${served.pid}/clear_refs`, "5");
  let [longest, ended] = [0, false];
  const start = performance.now();
  const running = run()
    .then((size) => ({ size, time: performance.now() - start }))
    .finally(() => (ended = true));
  running.catch(() => {});
  for (; !ended; await sleep(10)) {
    const asked = performance.now();
    await load(served, "/api/health");
    longest = Math.max(longest, performance.now() - asked);
  }
  const { size, time } = await running;
  const peak = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${served.pid}/status`, "utf8"))?.[1]);
  return {
    work: `${work} (${(size / 1e6).toFixed(1)} MB)`,
    paceline: `${duration(time)}; others waited ${duration(longest)}; peak ${Math.round(peak / 1024)} MB`,
  };
}

/** BIG has 60 MB, and LONG is the longest in which something can be ignored. BIG2 and LONG2 change an eighth of their lines. */
function writeLargeSources(settings: Settings): string {
  const folder = join(settings.folder, "large-files");
  mkdirSync(folder);
  for (const [name, count] of Object.entries({ BIG: 875_000, LONG: 150_000 })) {
    const lines = randomBytes(count * 32)
      .toString("hex")
      .replace(/.{64}/g, "//* $&\n");
    writeFileSync(join(folder, `${name}.jcl`), lines);
    writeFileSync(join(folder, `${name}2.jcl`), lines.replace(/\* [01]/g, "* x"));
  }
  return folder;
}

/** What one large request costs the others. Each gets a new server. Needs `npm run build`. */
export function benchNeighbours(settings: Settings): Promise<Row[]> {
  return inLargeApplication(settings, async (call, { home }, runtime) => {
    const copycode = { application, name: nameOf("C", 0, 0) };
    const page = `/applications/${application}/objects/${copycode.name}`;
    const health = `/applications/${application}/health`;
    const everyLine = { application, text: "E", absolute: true };
    const sides = { before: { application }, after: { application, status: "TEST" } };
    await call("import.path", { source: writeLargeSources(settings), application: "LARGE" });
    const largePair = (name: string): Record<string, object> => ({
      before: { application: "LARGE", name },
      after: { application: "LARGE", name: `${name}2` },
    });
    const requests = {
      "One very large source": api("download/object", { application: "LARGE", name: "BIG" }),
      "Two such sources compared": api("compare/objects", largePair("BIG")),
      "A patch between them": api("download/comparison.patch", { of: "objects", ...largePair("BIG") }),
      "A patch that ignores blanks, between sources of 150,000 lines": api("download/comparison.patch", {
        of: "objects",
        ignore: ["blanks"],
        ...largePair("LONG"),
      }),
      "The release notes of everything": api("download/release-notes.md", {
        application,
        from: "PRODUCTION",
        to: "TEST",
      }),
      "A search that finds most lines, as CSV": api("download/search.csv", everyLine),
      "The same as JSON": api("search/scan", everyLine),
      "The evidence of a release of everything": api("download/evidence.html", { event: "ALL" }),
      "That event with its whole plan": api("event/show", { event: "ALL" }),
      "The Impact page of the copycode that every program includes": `${page}?view=impact`,
      "Its Graph page": `${page}?view=graph`,
      "All its users": api("xref/usedBy", copycode),
      "The Health page": health,
      "Every object": api("object/list", { application }),
      "Two statuses compared, as CSV": api("download/comparison.csv", sides),
      "A patch that adds every Natural program": api("download/comparison.patch", {
        of: "lists",
        search: "P*",
        before: { application, status: "PRODUCTION" },
        after: { application },
      }),
      Verify: api("system/verify", {}),
    };
    const rows: Row[] = [];
    const measure = (work: string, run: (served: Served) => Promise<number>): Promise<unknown> =>
      whileServing({ home, call, runtime }, async (served) => {
        for (const path of ["/", page, "/api/health"]) await load(served, path);
        rows.push(await watched(served, work, () => run(served)));
      });
    for (const [work, path] of Object.entries(requests)) await measure(work, (served) => load(served, path));
    await measure("Twenty Health pages, each given up after 0.3 s, and then Home", async (served) => {
      const givenUp = Array.from({ length: 20 }, () => load(served, health, AbortSignal.timeout(300)));
      await Promise.allSettled(givenUp);
      return load(served, "/");
    });
    const { location } = await call("link.show", { application, status: "DEVELOPMENT" });
    const edited = readdirSync(location.path, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .slice(0, EDITED)
      .map((entry) => join(entry.parentPath, entry.name));
    for (const file of edited) appendFileSync(file, "\n");
    await measure(`Validate everything, with ${edited.length} files edited`, async ({ address, headers }) => {
      const response = await fetch(`${address}/api/v1/event/add`, {
        method: "POST",
        headers: {
          ...headers,
          "content-type": "application/json",
        },
        body: JSON.stringify({ application, from: "DEVELOPMENT", to: "TEST", list: "*,*", validate: true }),
      });
      if (!response.ok) throw new Error(await response.text());
      return (await response.arrayBuffer()).byteLength;
    });
    // Later parts count the changes in this workspace.
    for (const file of edited) truncateSync(file, statSync(file).size - 1);
    return rows;
  });
}
