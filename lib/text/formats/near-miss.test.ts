import { expect, test } from "vitest";
import { nearMiss } from "./near-miss";

test.each([
  ["RESTE", "RESET"],
  ["RELAESE", "RELEASE"],
  ["REL", "RELEASE"],
  ["T0", "TO"],
  ["X", undefined],
  ["DEPLOY", undefined],
])("the nearest to %s is %s", (word, meant) => {
  expect(nearMiss(word, ["RESET", "RELEASE", "TO", "Y"])).toBe(meant);
});
