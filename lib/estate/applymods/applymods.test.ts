import { expect, test } from "vitest";
import { applymodNotes, toEventOptions } from "@/lib/assembly/commands/event-options";
import { newApplication } from "@/test/installation";
import { namesOf, program } from "@/test/natural";

const first = { "A.NSP": program("WRITE 'a'"), "B.NSP": program("WRITE 'b'"), "C.NSP": program("WRITE 'c'") };

test("every assigned applymod is an option or says why not, and an unassigned one is refused", () => {
  for (const number of [
    1, 2, 4, 5, 6, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 23, 24, 29, 30, 31,
  ]) {
    const options = Object.values(toEventOptions({ applymods: [number] })).filter(Boolean);
    expect(options.length + applymodNotes([number]).length, `applymod ${number}`).toBe(1);
  }
  expect(() => toEventOptions({ applymods: [7] })).toBeRefused("no-applymod", "7");
});

test("N and Y are where an event starts, D and A hold for all, and applymod 1 forbids an override", async () => {
  const { call, propose, ...shop } = await newApplication(first);
  const set = (applymod, setting) => call("applymod.set", { applymod, setting });
  const stops = async (options) => (await propose("CONTROL", "TEST", "*,*", options)).options.stopIfEdited;
  const { name: event } = await propose("CONTROL", "TEST");
  await call("event.authorize", { event });
  await set("29", "y");
  expect([await stops({}), await stops({ stopIfEdited: false })]).toEqual([true, false]);
  await set("stopIfEdited", "A");
  await expect(stops({ stopIfEdited: false })).rejects.toBeRefused("applymod-fixed");
  await expect(shop.submit(event)).rejects.toBeRefused("applymod-fixed", "29");
  expect(await call("event.validate", { event })).toMatchObject({ state: "validated" });
  await set("29", "D");
  await call("path.set", {
    application: "SHOP",
    from: "CONTROL",
    to: "TEST",
    defaults: { stopIfEdited: true },
  });
  expect(await stops({})).toBe(false);
  await expect(
    call("event.authorize", {
      event: (await propose("CONTROL", "TEST")).name,
      options: { stopIfEdited: true },
    }),
  ).rejects.toBeRefused("applymod-fixed", "is off for every event");

  await set("1", "Y");
  await expect(call("event.authorize", { event, options: { expand: "users" } })).rejects.toBeRefused(
    "options-fixed",
  );
});

test("applymods 6, 10 and 12 narrow the plan, and 24 leaves a loadable behind", async () => {
  const shop = await newApplication({ ...first, "GP/C.NGP": "cataloged" });
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", { "A.NSP": program("WRITE 'newer'") });
  await shop.release("DEVELOPMENT", "CONTROL", "A,P");
  await shop.release("CONTROL", "PRODUCTION", "A,P\nB,P");
  const planned = async (options) => namesOf(await shop.propose("TEST", "PRODUCTION", "*,*", options));
  expect([
    await planned({ onlyExisting: true }),
    await planned({ onlyChanged: true }),
    await planned({ keepNewer: true }),
  ]).toEqual([
    ["A", "B"],
    ["A", "C"],
    ["B", "C"],
  ]);
  await expect(planned({ onlyExisting: true, onlyChanged: true, keepNewer: true })).rejects.toBeRefused(
    "nothing-left",
    /Nothing of .* is left to move. Left out as not in PRODUCTION yet \(applymod 6\): C\./,
  );

  await shop.release("DEVELOPMENT", "TEST", "*,*", { transfer: "move", keepLoadables: true });
  expect([shop.files("DEVELOPMENT"), await shop.faults()]).toEqual([{ "GP/C.NGP": "cataloged" }, []]);
});
