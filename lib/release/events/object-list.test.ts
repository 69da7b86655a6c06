import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { program, reportOf } from "@/test/sources";

const files = {
  "ABC.NSP": program("abc"),
  "ORD.NSP": program("ord"),
  "ORD-A.NSN": program("a"),
  "ORD-A.jcl": "//ORDA JOB\n",
  "ZED.NSP": program("zed"),
};
const planOf = (event) => event.plan.map(({ name, type }) => `${name},${type}`);

test("names, ranges and types pick the same objects from a folder as from CONTROL", async () => {
  const shop = await newApplication(files);
  for (const [list, expected] of [
    ["ord-a,n", ["ORD-A,N"]],
    ["ORD-A,*", ["ORD-A,3JCL", "ORD-A,N"]],
    ["ORD*,*", ["ORD,P", "ORD-A,3JCL", "ORD-A,N"]],
    ["ORD>,P", ["ORD,P", "ZED,P"]],
    ["ORD<,*", ["ABC,P", "ORD,P"]],
    ["*,3JCL\r\nZED P\r\nZED,P", ["ORD-A,3JCL", "ZED,P"]],
  ]) {
    for (const from of ["DEVELOPMENT", "CONTROL"])
      expect(planOf(await shop.propose(from, "TEST", list)), `${list} from ${from}`).toEqual(expected);
  }
  const event = await shop.propose("CONTROL", "TEST", "O*,P\nNONE*,*\nABC,P");
  expect(event.plan.map(({ reason }) => reason)).toEqual(["listed", "listed as O*,P"]);
  expect(reportOf(event)).toContain("Nothing in CONTROL matches NONE*,*.");
});

test("a list may name a version or a status, and a single name wins over a range", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", { "ORD.NSP": program("two") });
  await shop.release("DEVELOPMENT", "CONTROL", "ORD,P");
  for (const [list, version] of [
    ["ORD,P", 2],
    ["ORD,P,1", 1],
    ["ORD,P,TEST", 1],
    ["ORD*,P\nORD,P,1", 1],
  ]) {
    expect((await shop.propose("CONTROL", "MAINTENANCE", list)).plan, list).toMatchObject([{ version }]);
  }
  await expect(shop.propose("CONTROL", "TEST", "ORD,P,1\nORD,P,2")).rejects.toBeRefused(
    "versions-clash",
    "ORD",
  );
  await expect(shop.propose("TEST", "PRODUCTION", "ORD,P,2")).rejects.toBeRefused(
    "version-not-held",
    "2",
    "ORD",
    "TEST",
  );
});

test("a list that cannot be resolved is refused by its entry, and adds no event", async () => {
  const shop = await newApplication(files);
  shop.write("DEVELOPMENT", { "old/ZED.NSN": program("twin") });
  for (const [from, list, message] of [
    ["CONTROL", "ABC,P\nGONE,P", 'nothing in CONTROL that matches "GONE,P"'],
    ["CONTROL", "ABC,N", 'matches "ABC,N". It has "ABC,P".'],
    ["DEVELOPMENT", "abc.nsp", 'matches "ABC.NSP,*". It has "ABC,P".'],
    ["CONTROL", "ABC,COPYBOOK", "Use * or 3CPY (COBOL copybook)."],
    ["CONTROL", "ABC,P,7", 'matches "ABC,P,7"'],
    ["CONTROL", "NONE*,*", 'matches "NONE*,*"'],
    ["CONTROL", "ABC,P,STAGING", "There is no status STAGING"],
    ["CONTROL", "ABC,P\nABC,Q", "Line 2 (ABC,Q): Q is not an object type"],
    ["CONTROL", "A\ud800,P", "that is not a name"],
    ["CONTROL", "", "empty object list"],
    ["NOWHERE", "ABC,P", "There is no status NOWHERE"],
    ["DEVELOPMENT", "ZED,P", "ZED.NSP and old/ZED.NSN both claim the name ZED"],
  ]) {
    await expect(shop.propose(from, "TEST", list), list).rejects.toThrow(message);
  }
  expect((await shop.call("event.list", {})).total).toBe(1);
});
