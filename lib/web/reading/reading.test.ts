import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { newToken, openApi, startServer } from "@/test/api";
import { newApplication } from "@/test/installation";
import { pagesAreBuilt, until } from "@/test/process";
import { openSite } from "@/test/site";
import { streamOf } from "../answers";

const files = { "MAIN.NSP": "CALLNAT 'SUB'\nEND\n", "SUB.NSN": "END\n" };

/** Until it is released, every read of an object waits, as a very slow one would. */
async function holdObjects({ runtime, query }) {
  const holder = await runtime.reserve.pool.connect();
  await holder.query("begin; lock table objects in access exclusive mode");
  let held = true;
  const release = async () => {
    if (!held) return;
    held = false;
    await holder.query("rollback");
    holder.release();
  };
  onTestFinished(release);
  const waiting = async () =>
    (
      await query(
        "select from pg_stat_activity where datname = current_database() and wait_event = 'relation'",
      )
    ).length;
  return { release, waiting };
}

test.runIf(pagesAreBuilt)(
  "reads that nobody waits for give their connections back, and log nothing",
  async () => {
    const shop = await newApplication(files, { databaseConnections: 4 });
    const headers = await (await openSite(shop)).join("ANNA");
    const server = await startServer(shop, 0, "--no-worker");
    const { waiting, release } = await holdObjects(shop);
    const paths = [
      "/applications/SHOP/objects",
      "/api/v1/object/list?application=SHOP",
      "/applications/SHOP/health",
      "/api/v1/download/search.csv?application=SHOP&text=END",
    ];
    for (const path of paths) {
      const leaving = new AbortController();
      const loads = Array.from({ length: 6 }, () =>
        fetch(server.url + path, { headers, signal: leaving.signal }).then((answer) => answer.text()),
      );
      await until(async () => (await waiting()) >= 3);
      leaving.abort();
      await Promise.allSettled(loads);
      await until(async () => (await waiting()) === 0);
      expect((await fetch(`${server.url}/api/health`)).status, path).toBe(200);
    }
    await release();
    for (const path of paths) expect((await fetch(server.url + path, { headers })).status, path).toBe(200);
    server.child.kill();
    expect((await server.ended).stderr).not.toMatch(/error|fault/i);
  },
);

test("a read is stopped after readSeconds, on a thread too, while verify and a change take their time", async () => {
  const shop = await newApplication(files, { readSeconds: 0.3 });
  const [{ send, post }, token] = [await openApi(shop), await newToken(shop)];
  const { release, waiting } = await holdObjects(shop);
  for (const path of ["object/list?application=SHOP", "xref/health?application=SHOP"])
    expect(await send(token, path)).toMatchObject({
      status: 503,
      body: { code: "took-too-long", detail: expect.stringContaining("more than 0.3 s") },
    });
  await until(async () => (await waiting()) === 0);

  const event = { application: "SHOP", from: "CONTROL", to: "TEST", list: "*,*", validate: true };
  const patient = [send(token, "system/verify"), post(token, "event/add", event)];
  await until(async () => (await waiting()) === 2);
  await sleep(600);
  await release();
  expect((await Promise.all(patient)).map(({ status }) => status)).toEqual([200, 200]);
});

test("a search of many batches gives the same through a file as in one piece, and leaves no file", async () => {
  // Only an answer of over a megabyte goes through a file.
  const long = (at) => (at < 100 ? "" : ` /* ${"-".repeat(1200)}`);
  const many = Array.from({ length: 1100 }, (_, at) => [
    `P${at}.NSP`,
    `WRITE 'é,"${at}'${long(at)}\n=WRITE ]}\nEND\n`,
  ]);
  const shop = await newApplication(Object.fromEntries(many));
  const [{ send }, token] = [await openApi(shop), await newToken(shop)];
  for (const part of [{}, { offset: 7, limit: 1500 }, { limit: 1001 }, { text: "ABSENT" }]) {
    const input = { application: "SHOP", text: "WRITE", absolute: true, ...part };
    const whole = await shop.call("search.scan", input);
    const query = new URLSearchParams(input);
    const sent = await send(token, `search/scan?${query}`);
    expect(sent.body).toEqual(whole);
    expect(sent.headers.get("x-total-count")).toBe(part.text ? "0" : "2200");
    const lines = (await send(token, `download/search.csv?${query}`)).body.split("\r\n");
    expect(lines.map((line) => line.split(",")[0])).toEqual([
      "name",
      ...whole.items.map(({ name }) => name),
      "",
    ]);
  }
  const { body } = await send(token, "download/search.csv?application=SHOP&name=P1&text=WRITE&absolute=true");
  expect(body).toBe(`name,type,version,line,text\r\nP1,P,1,1,"WRITE 'é,""1'"\r\nP1,P,1,2,'=WRITE ]}\r\n`);
  expect(readdirSync(join(shop.env.PACELINE_HOME, "scratch"))).toEqual([]);
});

test("on a thread a hidden application stays hidden, and a token keeps its scopes", async () => {
  const shop = await newApplication(files);
  await shop.importFiles("SECRET", files);
  await shop.call("user.add", { user: "ANNA", profile: { limits: { applications: "SHOP=read" } } });
  const { send } = await openApi(shop);
  const token = await newToken(shop, [], "ANNA");
  expect((await send(token, "xref/impact?application=SHOP&name=SUB")).body.items).toMatchObject([
    { name: "MAIN" },
  ]);
  const hidden = await send(token, "xref/impact?application=SECRET&name=SUB");
  const absent = await send(token, "xref/impact?application=NOWHERE&name=SUB");
  expect([hidden.status, hidden.body.code]).toEqual([404, absent.body.code]);
});

test("Health stores what it has read, so that any thread can go on from there", async () => {
  const shop = await newApplication(files);
  const [{ send }, token] = [await openApi(shop), await newToken(shop)];
  expect((await send(token, "xref/health?application=SHOP")).body.unread).toBe(0);
  expect(await shop.query("select from verdicts")).toHaveLength(2);
  expect(await shop.faults()).toEqual([]);
});

test("a download reads no further than its client", async () => {
  let [made, closed] = [0, false];
  async function* pieces() {
    try {
      for (; made < 100; made++) yield new Uint8Array(1);
    } finally {
      closed = true;
    }
  }
  const reader = streamOf(pieces()).getReader();
  await reader.read();
  await sleep(20);
  await reader.cancel();
  expect([made, closed]).toEqual([0, true]);
});

test("a query whose answer is null sends null", async () => {
  const shop = await newApplication(files);
  const { name } = await shop.propose("CONTROL", "TEST");
  const [{ send }, token] = [await openApi(shop), await newToken(shop)];
  expect(await send(token, `job/ofEvent?event=${name}`)).toMatchObject({ status: 200, body: null });
});
test("a source too large for the main thread is read and checked on others, with the same answers", async () => {
  const padding = `* ${"-".repeat(70)}\n`.repeat(15_000);
  const shop = await newApplication({ ...files, "MAIN.NSP": `${padding}CALLNAT 'SUB'\nEND\n` });
  const [{ send, post }, token] = [await openApi(shop), await newToken(shop)];
  const { location } = await shop.call("link.show", { application: "SHOP", status: "DEVELOPMENT" });
  writeFileSync(join(location.path, "MAIN.NSP"), `${padding}CALLNAT 'SUB' 1\nEND\n`);
  const event = { event: "E", application: "SHOP", from: "DEVELOPMENT", to: "TEST", list: "*,*" };
  expect((await post(token, "event/add", { ...event, validate: true })).status).toBe(200);
  expect(JSON.stringify((await send(token, "event/findings?event=E")).body)).toContain("MAIN line 15001");

  const object = { application: "SHOP", name: "MAIN", type: "P" };
  for (const [name, input] of Object.entries({
    "object.source": object,
    "object.names": object,
    "editor.open": { ...object, status: "DEVELOPMENT" },
    "event.change": { event: "E", name: "MAIN", type: "P" },
  })) {
    const sent = await send(token, `${name.replace(".", "/")}?${new URLSearchParams(input)}`);
    expect(sent.body, name).toEqual(await shop.call(name, input));
  }
});
