import { expect, test } from "vitest";
import { findEvent } from "@/lib/estate/event-records/event";
import { newApplication } from "@/test/installation";
import { loadHeldFiles } from "./held-files";

const text = (first, last = "z") => `WRITE '${first}'\nSKIP 1\nWRITE '${last}'\nEND\n`;
const cases = ["PLAIN", "EDITED", "MOVED", "BEHIND", "MERGED", "UNDONE", "RETIRED", "LOADED", "RETYPED"];
const files = Object.fromEntries([
  ...Array.from({ length: 400 }, (_, at) => [`P${at}.NSP`, text(at)]),
  ...cases.map((name) => [`X${name}.NSP`, text("a")]),
]);

test("an object gets the same entry in a plan of everything as in a plan of a few", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST", "X*,*");
  await shop.release("CONTROL", "MAINTENANCE", "XBEHIND,P\nXMERGED,P");
  shop.write("MAINTENANCE", { "XBEHIND.NSP": text("fix"), "XMERGED.NSP": text("fix") });
  await shop.release("MAINTENANCE", "TEST");
  const merging = { application: "SHOP", status: "DEVELOPMENT", name: "XMERGED", type: "P", version: 2 };
  // The merge keeps the file as it was, which must still make a version that descends from the fix.
  await shop.call("merge.save", { ...(await shop.call("merge.show", merging)), text: text("a") });
  shop.write("DEVELOPMENT", { "XUNDONE.NSP": text("b") });
  await shop.undo((await shop.release("DEVELOPMENT", "TEST", "XUNDONE,P")).name);
  await shop.release("TEST", "RETIRE", "XRETIRED,P");
  shop.remove("DEVELOPMENT", "XMOVED.NSP");
  shop.remove("DEVELOPMENT", "XRETYPED.NSP");
  shop.write("DEVELOPMENT", {
    "XEDITED.NSP": text("b"),
    "sub/XMOVED.NSP": text("a"),
    "GP/XLOADED.NGP": "\0\x01",
    "XRETYPED.NSN": text("a"),
    "XNEW.NSP": text("a"),
  });

  const entriesOf = ({ name }) =>
    shop.query(
      `select o.name, to_jsonb(e) - 'event_id' - 'reason' - case when creates then 'version_id' else '' end as entry
       from plan_entries e join objects o on o.id = e.object_id
       where event_id = (select id from events where name = $1) and o.name like 'X%' order by o.name`,
      [name],
    );
  const all = await shop.propose("DEVELOPMENT", "TEST", "*,*");
  const few = await entriesOf(await shop.propose("DEVELOPMENT", "TEST", "X*,*"));
  expect(await entriesOf(all)).toEqual(few);
  expect(few).toHaveLength(cases.length + 1);

  const held = await loadHeldFiles(shop.runtime.db, await findEvent(shop.runtime.db, all.name));
  const known = few.filter(({ name, entry }) =>
    held({
      ...entry,
      name,
      sourcePath: entry.source_path,
      codePage: entry.code_page,
      loadablePath: entry.loadable_path,
    }),
  );
  expect(known.map(({ name }) => name)).toEqual(["XPLAIN", "XRETIRED", "XUNDONE"]);
});
