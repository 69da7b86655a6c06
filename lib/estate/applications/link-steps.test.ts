import { expect, test } from "vitest";
import { newInstallation } from "@/test/installation";
import { findingsOf, program } from "@/test/natural";

test("a link's step applications count in its status, for findings, binding and the cross-reference", async () => {
  const paceline = await newInstallation();
  const common = await paceline.importFiles("COMMON", { "TAX.NSN": program(), "HEAD.NSC": "IGNORE\n" });
  await common.release("CONTROL", "TEST");
  const shop = await paceline.importFiles("SHOP", { "OLD.NSP": program() });
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("INCLUDE HEAD", "CALLNAT 'TAX'") });
  const steps = (stepApplications) =>
    shop.call("link.set", { application: "SHOP", status: "TEST", stepApplications });
  const findings = async () => findingsOf(await shop.propose("DEVELOPMENT", "TEST", "MAIN,P"));
  const missing = ["error missing-subordinate MAIN", "warning missing-callee MAIN"];
  expect(await findings()).toEqual(missing);

  await expect(steps(["SHOP"])).rejects.toBeRefused("own-step-application", /its own step application/);
  expect(await steps(["common"])).toMatchObject({ stepApplications: ["COMMON"] });
  const event = await shop.release("DEVELOPMENT", "TEST", "MAIN,P");
  expect(event.findings).toEqual([]);
  const users = async (status) =>
    (await shop.call("xref.usedBy", { application: "COMMON", name: "TAX", status })).items.map(
      ({ name }) => name,
    );
  expect([await users("TEST"), await users("CONTROL")]).toEqual([["MAIN"], []]);
  expect(findingsOf(await common.propose("TEST", "RETIRE", "TAX,N")).join()).toMatch(/error still-used/);
  await shop.undo(event.name);
  expect(await users("TEST")).toEqual([]);

  await shop.call("application.modify", { application: "SHOP", stepApplications: ["COMMON"] });
  await steps([]);
  expect(await findings()).toEqual(missing);
  await steps(null);
  expect(await findings()).toEqual(["warning backed-out-version MAIN"]);
});
