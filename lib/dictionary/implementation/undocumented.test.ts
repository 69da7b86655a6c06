import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

test("under DOC and FORCE, only a documented Natural program gets a new version", async () => {
  const shop = await newApplication({ "OLD.NSP": "END\n" });
  const { call, application } = shop;
  shop.write("DEVELOPMENT", { "NEW.NSP": "INCLUDE PART\nEND\n", "PART.NSC": "WRITE 'A'\n" });
  const { name: event, findings } = await shop.propose("DEVELOPMENT", "TEST");
  expect(findings).toEqual([]);
  const found = async () => {
    await call("event.validate", { event });
    return (await shop.show(event)).findings.map(
      ({ severity, code, object }) => `${severity} ${code} ${object}`,
    );
  };

  for (const mode of ["doc", "FORCE"]) {
    await call("xrefMode.set", { application, mode });
    expect(await found()).toEqual(["error undocumented NEW"]);
  }
  await call("dictionary.save", { entry: { type: "PR", name: "NEW", member: "NEW", library: "OTHER" } });
  expect(await found()).toEqual(["error undocumented NEW"]);
  await call("dictionary.redocument", { library: application, member: "NEW" });
  expect(await found()).toEqual([]);

  await call("event.authorize", { event });
  await call("dictionary.purge", { name: "SHOP", type: "SY" });
  await call("dictionary.purge", { name: "NEW-NSP", type: "PR" });
  expect((await shop.submit(event)).failure).toContain("XREF mode FORCE");
  expect(await shop.versions("TEST")).toEqual({});

  await call("application.copy", { application, to: "TWIN" });
  expect(await call("xrefMode.list", {})).toMatchObject([{ mode: "FORCE" }, { mode: "FORCE" }]);
});
