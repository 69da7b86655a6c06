import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

const application = "SHOP";
const route = { application, from: "DEVELOPMENT", to: "TEST" };
const name = (number) => `P${String(number).padStart(3, "0")}`;

test("long lists come by the page: candidates and what a list takes of them, users, and findings", async () => {
  const users = Array.from({ length: 250 }, (_, at) => [
    `${name(at)}.NSP`,
    `INCLUDE PART\nFETCH 'GONE${at}'\nEND\n`,
  ]);
  const shop = await newApplication({ ...Object.fromEntries(users), "PART.NSC": "WRITE 1\n" });
  const written = Date.now();
  const changes = (more) => shop.call("object.changes", { ...route, limit: 2, withList: true, ...more });
  const names = ({ items }) => items.map((item) => item.name ?? item.object);
  expect(await changes({ offset: 100 })).toMatchObject({ total: 251, list: "*,*" });
  const picked = await shop.call("object.pick", {
    ...route,
    list: "P24*,P",
    search: "P241>",
    change: "remove",
  });
  expect(picked).toEqual({ list: "P240,P", selected: 1, found: 0 });

  const usedBy = (more) =>
    shop.call("xref.usedBy", { application, name: "PART", limit: 2, estimate: true, ...more });
  expect(await usedBy({ offset: 1 })).toMatchObject({ total: 250, estimated: true });
  expect(await usedBy({ offset: 248 })).toEqual(await usedBy({ offset: 248, estimate: false }));

  const { name: event } = await shop.release("DEVELOPMENT", "TEST");
  const findings = await shop.call("event.findings", { event, search: "missing-callee", offset: 248 });
  expect([findings.total, ...names(findings)]).toEqual([250, "P248", "P249"]);

  // Only files that have rested for a while are remembered from one look to the next.
  await sleep(written + 2600 - Date.now());
  await changes();
  const { survey, list } = await changes();
  expect(list).toBe("");
  shop.write("DEVELOPMENT", { "P007.NSP": "END\n" });
  shop.remove("DEVELOPMENT", "P008.NSP");
  expect(names(await changes({ survey }))).toEqual([]);
  for (const look of ["first look", "second look"])
    expect(await changes(), look).toMatchObject({ list: "P007,P", objects: 250 });
  const files = { before: { application, status: "TEST" }, after: { application, status: "DEVELOPMENT" } };
  expect((await shop.call("compare.lists", files)).counts).toEqual({ "=": 249, "!": 1, ">": 1, "<": 0 });
});
