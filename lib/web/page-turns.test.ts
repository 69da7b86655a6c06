import { EventEmitter } from "node:events";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { inTurns } from "./page-turns";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function serverWith(...urls) {
  const started = [];
  const listener = inTurns(({ url }) => started.push(url));
  const ask = (url, method = "GET") => {
    const response = new EventEmitter();
    listener({ method, url }, response);
    return response;
  };
  return { started, ask, responses: urls.map((url) => ask(url)) };
}

test("a fourth page waits for one to end, and one that was given up is never started", () => {
  const { started, responses } = serverWith("/1", "/2", "/3", "/4", "/5", "/6");
  expect(started).toEqual(["/1", "/2", "/3"]);
  responses[3].emit("close");
  responses[0].emit("close");
  expect(started.slice(3)).toEqual(["/5"]);
});

test("slow pages make room, and only once each", () => {
  const { started, responses } = serverWith(...Array.from({ length: 9 }, (_, at) => `/${at}`));
  vi.advanceTimersByTime(300);
  expect(started).toHaveLength(6);
  responses[0].emit("close");
  expect(started).toHaveLength(6);
});

test("a change, the API and a script do not wait for pages", () => {
  const { started, ask } = serverWith("/1", "/2", "/3", "/4");
  ask("/events", "POST");
  ask("/api/health");
  ask("/_next/static/a.js");
  expect(started.slice(3)).toEqual(["/events", "/api/health", "/_next/static/a.js"]);
});
