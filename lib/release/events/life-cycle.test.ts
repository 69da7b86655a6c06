import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

const first = { "src/MAIN.NSP": "WRITE 'one'\r\nEND\r\n", "src/OTHER.NSP": "WRITE 'other'\nEND\n" };
const second = { "src/MAIN.NSP": "WRITE 'two'\r\nEND\r\n" };

test("a change goes through test to production byte for byte, and an undo takes it back", async () => {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  expect(shop.files("PRODUCTION")).toEqual(first);

  shop.write("DEVELOPMENT", second);
  await shop.release("DEVELOPMENT", "TEST", "MAIN,P");
  const release = await shop.release("TEST", "PRODUCTION", "MAIN,P");
  expect(shop.files("PRODUCTION")).toEqual({ ...first, ...second });
  expect(await shop.versions("PRODUCTION")).toEqual({ MAIN: 2, OTHER: 1 });

  expect(await shop.undo(release.name)).toMatchObject({ state: "backed-out", undoneBy: "ADMIN" });
  expect(shop.files("PRODUCTION")).toEqual(first);
  expect(await shop.versions("PRODUCTION")).toEqual({ MAIN: 1, OTHER: 1 });
  expect(await shop.versions("PRODUCTION", release.endedAt)).toEqual({ MAIN: 2, OTHER: 1 });
  expect(await shop.call("system.verify", {})).toMatchObject({ ok: true, faults: [] });
});

test("undoing the first release to a folder that was in use leaves that folder as it was", async () => {
  const shop = await newApplication({ ...first, "src/NEW.NSP": "END\n" });
  const before = { ...first, ...second };
  shop.write("PRODUCTION", before);
  const { name } = await shop.propose("CONTROL", "PRODUCTION");
  await shop.call("event.waive", { event: name, code: "drift", object: "MAIN", reason: "Taking it over" });
  await shop.approveAndSubmit(name);
  expect(shop.files("PRODUCTION")).toEqual({ ...first, "src/NEW.NSP": "END\n" });

  await shop.undo(name);
  expect([shop.files("PRODUCTION"), await shop.versions("PRODUCTION")]).toEqual([before, {}]);
});
