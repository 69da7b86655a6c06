import { expect, test } from "vitest";
import { newApplication, newInstallation } from "@/test/installation";
import { dataArea, findingsOf, lines, program, using } from "@/test/natural";

const rebuiltBy = ({ plan }) => plan.filter(({ version }) => version === null).map(({ name }) => name);

test("of unchanged files, just those are rebuilt whose subordinates have changed, however deep", async () => {
  const shop = await newApplication({
    "INNER.NSC": lines("WRITE 'one'"),
    "OUTER.NSC": lines("INCLUDE INNER"),
    "MAIN.NSP": program("INCLUDE OUTER"),
    "AREA.NSL": dataArea("LOCAL", "1 #A (A1)"),
    "SIDE.NSP": program(using("LOCAL", "AREA"), "CALLNAT 'SUB'"),
    "SUB.NSN": program("WRITE 'sub'"),
  });
  expect(rebuiltBy(await shop.propose("DEVELOPMENT", "TEST"))).toEqual([]);
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST", "SIDE,P"))).toEqual([
    "warning missing-callee SIDE",
  ]);
  shop.write("DEVELOPMENT", { "INNER.NSC": lines("WRITE 'two'") });
  expect(rebuiltBy(await shop.propose("DEVELOPMENT", "TEST"))).toEqual(["INNER", "MAIN"]);
  await shop.release("DEVELOPMENT", "CONTROL", "INNER,C");
  expect(rebuiltBy(await shop.propose("DEVELOPMENT", "TEST", "*,P"))).toEqual(["MAIN"]);
});

test("an unchanged file is rebuilt once a missing subordinate arrives, or one of its own hides a step application's", async () => {
  const { call, importFiles } = await newInstallation();
  await importFiles("COMMON", { "BANNER.NSC": lines("WRITE 'common'") });
  const shop = await importFiles("SHOP", { "MAIN.NSP": program("INCLUDE BANNER") });
  await call("application.modify", { application: "SHOP", stepApplications: ["COMMON"] });
  expect(rebuiltBy(await shop.propose("DEVELOPMENT", "CONTROL"))).toEqual(["MAIN"]);
  await shop.release("DEVELOPMENT", "CONTROL");
  expect(rebuiltBy(await shop.propose("DEVELOPMENT", "CONTROL"))).toEqual([]);
  shop.write("DEVELOPMENT", { "BANNER.NSC": lines("WRITE 'own'") });
  expect(rebuiltBy(await shop.propose("DEVELOPMENT", "CONTROL"))).toEqual(["BANNER", "MAIN"]);
});
