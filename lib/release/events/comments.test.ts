import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

test("a comment changes no approval and bars no approver, and is outdated once its source is", async () => {
  const shop = await newApplication({ "NOTE.NST": "one\n" });
  await shop.call("user.add", { user: "BEN", rights: ["authorize"] });
  await shop.call("path.set", {
    application: "SHOP",
    from: "DEVELOPMENT",
    to: "TEST",
    authorizers: ["BEN"],
    separateAuthority: true,
  });
  const { name: event } = await shop.propose("DEVELOPMENT", "TEST");
  await shop.as("BEN")("event.comment", { event, text: "Why one?", object: "note", line: 1 });
  await shop.as("BEN")("event.authorize", { event });
  await shop.call("event.comment", { event, text: "Thanks" });
  expect((await shop.show(event)).state).toBe("authorized");
  await expect(shop.call("event.comment", { event, text: "?", object: "OTHER" })).rejects.toBeRefused(
    "not-in-plan",
  );

  expect((await shop.call("event.comments", { event })).map(({ outdated }) => outdated)).toEqual([
    false,
    false,
  ]);
  shop.write("DEVELOPMENT", { "NOTE.NST": "two\n" });
  await shop.call("event.validate", { event });
  expect(await shop.call("event.comments", { event })).toMatchObject([
    { user: "BEN", object: "NOTE", type: "T", line: 1, outdated: true },
    { user: "ADMIN", object: null, outdated: false },
  ]);
});
