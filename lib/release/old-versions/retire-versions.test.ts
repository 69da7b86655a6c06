import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { program } from "@/test/natural";

test("deleting the version that an undo would bring back is pointed out", async () => {
  const shop = await newApplication({ "MAIN.NSP": program("one") });
  await shop.call("archive.setRetention", { application: "SHOP", keepVersions: 1, keepDays: 0 });
  await shop.release("CONTROL", "TEST");
  const released = [];
  for (const text of ["two", "three"]) {
    shop.write("DEVELOPMENT", { "MAIN.NSP": program(text) });
    released.push((await shop.release("DEVELOPMENT", "TEST")).name);
  }
  expect((await shop.propose("CONTROL", "RETIRE", "MAIN,P,1")).findings).toEqual([]);
  expect((await shop.propose("CONTROL", "RETIRE", "MAIN,P,2")).findings).toMatchObject([
    { code: "undo-lost", message: expect.stringContaining(`${released[1]} can no longer be undone in TEST`) },
  ]);
});
