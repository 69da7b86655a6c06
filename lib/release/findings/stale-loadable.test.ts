import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { findingsOf, lines, program } from "@/test/natural";

const source = (text) => ({ "SRC/MAIN.NSP": program("INCLUDE BANNER", `WRITE '${text}'`) });
const loadable = (text) => ({ "GP/MAIN.NGP": `\0\x01${text}` });
const banner = (text) => ({ "SRC/BANNER.NSC": lines(`WRITE '${text}'`) });

async function inProduction(config) {
  const shop = await newApplication({ ...source("one"), ...loadable("one"), ...banner("hello") }, config);
  expect(findingsOf(await shop.release("DEVELOPMENT", "TEST"))).toEqual([]);
  await shop.release("TEST", "PRODUCTION");
  return shop;
}

test("an edited source with its old loadable is stopped until it is compiled", async () => {
  const shop = await inProduction();
  shop.write("DEVELOPMENT", source("fixed"));
  const { name: event, findings } = await shop.propose("DEVELOPMENT", "TEST");
  expect(findings).toMatchObject([
    {
      code: "stale-loadable",
      severity: "error",
      object: "MAIN",
      message: expect.stringContaining("GP/MAIN.NGP is still that of version 1"),
    },
  ]);
  await expect(shop.call("event.authorize", { event })).rejects.toBeRefused("open-errors", "stale-loadable");
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST", "*,*", { omitLoadables: true }))).toEqual([]);

  shop.write("DEVELOPMENT", loadable("fixed"));
  await shop.approveAndSubmit(event);
  expect(findingsOf(await shop.release("TEST", "PRODUCTION"))).toEqual([]);
  expect(shop.files("PRODUCTION")).toMatchObject(loadable("fixed"));
});

test("it is found at each later stage, however the version was made, and a waiver holds for one event", async () => {
  const shop = await inProduction();
  shop.write("DEVELOPMENT", source("a comment"));
  expect(findingsOf(await shop.release("DEVELOPMENT", "CONTROL"))).toEqual(["warning stale-loadable MAIN"]);
  for (const [from, to] of [
    ["CONTROL", "TEST"],
    ["TEST", "PRODUCTION"],
  ]) {
    const proposed = await shop.propose(from, to);
    expect(findingsOf(proposed)).toEqual(["error stale-loadable MAIN"]);
    await shop.call("event.waive", {
      event: proposed.name,
      code: "stale-loadable",
      object: "MAIN",
      reason: "Only a comment",
    });
    expect(await shop.approveAndSubmit(proposed.name)).toMatchObject({ state: "completed" });
  }
  expect(findingsOf(await shop.propose("TEST", "PRODUCTION"))).toEqual([]);
});

test("a user that is rebuilt with a changed copycode needs a new loadable too", async () => {
  const shop = await inProduction();
  shop.write("DEVELOPMENT", banner("goodbye"));
  const propose = () => shop.propose("DEVELOPMENT", "TEST", "BANNER,C", { expand: "users" });
  expect((await propose()).findings).toMatchObject([
    {
      code: "stale-loadable",
      object: "MAIN",
      message: expect.stringContaining("built with a changed BANNER"),
    },
  ]);
  shop.write("DEVELOPMENT", loadable("goodbye"));
  expect(findingsOf(await propose())).toEqual([]);
});

test("a compile command makes the loadable afresh, so nothing is stale", async () => {
  const copy = { command: ["cp", "{source}", "{output}"], output: "GP/{name}.NGP" };
  const shop = await inProduction({ compile: { P: copy } });
  shop.write("DEVELOPMENT", source("fixed"));
  expect(findingsOf(await shop.release("DEVELOPMENT", "TEST"))).toEqual([]);
  expect(findingsOf(await shop.release("TEST", "PRODUCTION"))).toEqual([]);
  expect(shop.files("PRODUCTION")["GP/MAIN.NGP"]).toContain("fixed");
});
