import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { Refusal } from "@/lib/text/refusal";
import { answering, askThrough, oneAtATime } from "./conversation";

test("the questions of several tasks are answered one at a time", async () => {
  const steps = [];
  const methods = {
    async double(number) {
      steps.push(`start ${number}`);
      await sleep(5);
      steps.push(`end ${number}`);
      return number * 2;
    },
  };
  const inTurn = oneAtATime();
  const task = (number) => answering(methods, inTurn, (port) => askThrough(port).double(number));
  expect(await Promise.all([task(1), task(2)])).toEqual([2, 4]);
  expect(steps.map((step) => step.split(" ")[0])).toEqual(["start", "end", "start", "end"]);
});

test("a refusal reaches the caller as it was thrown, and later questions are still answered", async () => {
  const refusal = new Refusal("not-found", "no-content", "It is gone.");
  const methods = { load: async (name) => name ?? Promise.reject(refusal) };
  const inTurn = oneAtATime();
  await expect(answering(methods, inTurn, (port) => askThrough(port).load())).rejects.toBe(refusal);
  expect(await answering(methods, inTurn, (port) => askThrough(port).load("A"))).toBe("A");
});
