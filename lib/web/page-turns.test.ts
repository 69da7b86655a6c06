import { EventEmitter } from "node:events";
import { setImmediate as nextRound } from "node:timers/promises";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { inTurns } from "./page-turns";

beforeEach(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => void vi.useRealTimers());

async function serverWith(...urls) {
  const [server, started] = [new EventEmitter(), []];
  const listener = inTurns(server, ({ url }) => started.push(url));
  const ask = (url, method = "GET") => {
    const response = new EventEmitter();
    listener({ method, url }, response);
    return response;
  };
  const responses = urls.map((url) => ask(url));
  await nextRound();
  return { server, started, ask, responses };
}

test("a fourth page waits for one to end, and one that was given up is never started", async () => {
  const { started, responses } = await serverWith("/1", "/2", "/3", "/4", "/5", "/6");
  expect(started).toEqual(["/1", "/2", "/3"]);
  responses[3].emit("close");
  responses[0].emit("close");
  await nextRound();
  expect(started.slice(3)).toEqual(["/5"]);
});

test("slow pages make room, and only once each", async () => {
  const { started, responses } = await serverWith(...Array.from({ length: 9 }, (_, at) => `/${at}`));
  vi.advanceTimersByTime(300);
  await nextRound();
  expect(started).toHaveLength(6);
  responses[0].emit("close");
  await nextRound();
  expect(started).toHaveLength(6);
});

test("a change, the API and a script do not wait for pages", async () => {
  const { started, ask } = await serverWith("/1", "/2", "/3", "/4");
  ask("/events", "POST");
  ask("/api/health");
  ask("/_next/static/a.js");
  expect(started.slice(3)).toEqual(["/events", "/api/health", "/_next/static/a.js"]);
});

test("a page waits while connections are being accepted, but not for ever", async () => {
  const { server, started, ask } = await serverWith();
  const accept = async (count) => {
    for (let round = 0; round < count; round++) {
      server.emit("connection");
      await nextRound();
    }
  };
  ask("/1");
  await accept(20);
  expect(started).toEqual([]);
  await accept(100);
  expect(started).toEqual(["/1"]);
});
