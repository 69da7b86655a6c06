import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

test("each line goes back to the version that wrote it, along what each version was made from", async () => {
  const shop = await newApplication({ "NOTE.NST": "one\ntwo\nthree\n" });
  await shop.release("CONTROL", "MAINTENANCE");
  shop.write("MAINTENANCE", { "NOTE.NST": "one\ntwo\nthree\nfour\n" });
  await shop.release("MAINTENANCE", "CONTROL");
  await shop.call("user.add", { user: "ANNA" });
  shop.write("DEVELOPMENT", { "NOTE.NST": "zero\r\none\r\nthree\r\nfour\r\n" });
  await shop.as("ANNA")("event.add", {
    event: "EDIT",
    application: "SHOP",
    from: "DEVELOPMENT",
    to: "TEST",
    list: "NOTE,T",
  });
  await shop.approveAndSubmit("EDIT");

  const blame = await shop.call("object.blame", { application: "SHOP", name: "NOTE" });
  expect(blame.lines.map(({ text, version }) => `${version} ${text}`)).toEqual([
    "3 zero",
    "1 one",
    "1 three",
    "3 four",
  ]);
  expect(blame.versions).toMatchObject([
    { version: 3, addedBy: "ANNA", event: "EDIT" },
    { version: 1, addedBy: "ADMIN" },
  ]);
});
