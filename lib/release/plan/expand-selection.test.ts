import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { dataArea, findingsOf, lines, namesOf, program, using } from "@/test/natural";

const files = {
  "MENU.NSP": program("FETCH 'MAIN'"),
  "MAIN.NSP": program("INCLUDE OUTER", "CALLNAT 'PRICE'", "INPUT USING MAP 'FORM&'"),
  "OUTER.NSC": lines("INCLUDE INNER"),
  "INNER.NSC": lines("PERFORM WRITE-LOG"),
  "LOGGER.NSS": program("DEFINE SUBROUTINE WRITE-LOG", "IGNORE", "END-SUBROUTINE"),
  "PRICE.NSN": program("CALLNAT 'TAX'"),
  "TAX.NSN": program("IGNORE"),
  "FORM1.NSM": program("INPUT 'one'"),
  "FORM2.NSM": program("INPUT 'two'"),
};

test.each(["CONTROL", "DEVELOPMENT"])(
  "each expand option adds what PAC's code stands for, from %s",
  async (from) => {
    const shop = await newApplication(files);
    const expanded = async (list, options) =>
      namesOf(await shop.propose(from, "TEST", list, options)).join(" ");

    expect(await expanded("MAIN,P", { expand: "none" })).toBe("MAIN");
    expect(await expanded("MAIN,P", { expand: "subordinates" })).toBe("FORM1 INNER MAIN OUTER");
    expect(await expanded("MAIN,P", { expand: "subordinates", expandAllLanguages: true })).toBe(
      "FORM1 FORM2 INNER MAIN OUTER",
    );
    expect(await expanded("MAIN,P", { expand: "referenced" })).toBe("LOGGER MAIN PRICE");
    expect(await expanded("MAIN,P", { expand: "referenced", expandRecursively: true })).toBe(
      "LOGGER MAIN PRICE TAX",
    );
    expect(await expanded("MAIN,P", { expand: "subordinates-and-referenced" })).toBe(
      "FORM1 INNER LOGGER MAIN OUTER PRICE",
    );
    expect(await expanded("TAX,N", { expand: "users" })).toBe("PRICE TAX");
    expect(await expanded("TAX,N", { expand: "users", expandRecursively: true })).toBe("MAIN MENU PRICE TAX");
    expect(await expanded("INNER,C", { expand: "users" })).toBe("INNER MAIN OUTER");
    expect(await expanded("FORM2,M", { expand: "users" })).toBe("FORM2 MAIN");
  },
);

test("every added object says why it is there", async () => {
  const shop = await newApplication(files);
  const { plan } = await shop.propose("CONTROL", "TEST", "MAI*,P", { expand: "subordinates-and-referenced" });
  expect(Object.fromEntries(plan.map(({ name, reason }) => [name, reason]))).toMatchObject({
    MAIN: "listed as MAI*,P",
    INNER: "subordinate of MAIN (INCLUDE at line 1, through OUTER)",
    PRICE: "referenced by MAIN (CALLNAT at line 2)",
  });
});

test("from a workspace, expansion follows the files as they are, new ones too", async () => {
  const shop = await newApplication(files);
  shop.write("DEVELOPMENT", {
    "TAX.NSN": program("PERFORM ROUND-UP"),
    "new/ROUNDING.NSS": program("DEFINE SUBROUTINE ROUND-UP", "IGNORE", "END-SUBROUTINE"),
    "new/QUOTE.NSP": program("CALLNAT 'TAX'"),
    "PRICE.NSN": program("IGNORE"),
  });
  expect(namesOf(await shop.propose("DEVELOPMENT", "TEST", "TAX,N", { expand: "referenced" }))).toEqual([
    "ROUNDING",
    "TAX",
  ]);
  expect(namesOf(await shop.propose("DEVELOPMENT", "TEST", "TAX,N", { expand: "users" }))).toEqual([
    "QUOTE",
    "TAX",
  ]);
});

test("a user that the workspace lacks is rebuilt from CONTROL, and a move leaves no trace of it there", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  await shop.release("CONTROL", "MAINTENANCE", "INNER,C");
  shop.write("MAINTENANCE", { "INNER.NSC": lines("IGNORE") });

  const event = await shop.release("MAINTENANCE", "TEST", "INNER,C", { expand: "users", transfer: "move" });
  expect(event.plan.map(({ name, version }) => `${name} ${version}`)).toEqual([
    "INNER 2",
    "MAIN 2",
    "OUTER 1",
  ]);
  expect(event.report.filter(({ level }) => level !== "info")).toEqual([]);
  expect(await shop.versions("MAINTENANCE")).toEqual({});

  // The rebuild changed no line of MAIN, so a change to version 1 of it drops nothing.
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("INCLUDE OUTER") });
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST", "MAIN,P"))).toEqual([]);
});

test("an expand status supplies the added objects, but never gets round test", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", { "TAX.NSN": program("WRITE 'new'") });
  await shop.release("DEVELOPMENT", "CONTROL", "TAX,N");

  const taxIn = async (options) =>
    (await shop.propose("CONTROL", "PRODUCTION", "PRICE,N", { expand: "referenced", ...options })).plan[1]
      .version;
  expect([await taxIn({}), await taxIn({ expandStatus: "TEST" })]).toEqual([2, 1]);
  await expect(
    shop.propose("TEST", "PRODUCTION", "PRICE,N", { expand: "referenced", expandStatus: "CONTROL" }),
  ).rejects.toBeRefused("option-not-for-route", "takes only what TEST holds");
});

test("a listed version stays as listed, unless applymod 16 lets the expansion raise it", async () => {
  const shop = await newApplication(files);
  shop.write("DEVELOPMENT", { "TAX.NSN": program("WRITE 'new'") });
  await shop.release("DEVELOPMENT", "CONTROL", "TAX,N");
  const taxWith = async (options) =>
    (await shop.propose("CONTROL", "TEST", "PRICE,N\nTAX,N,1", { expand: "referenced", ...options })).plan[1]
      .version;
  expect([await taxWith({}), await taxWith({ expandToHighestVersion: true })]).toEqual([1, 2]);
});

test("from CONTROL, an old version brings the subordinates that it was built with", async () => {
  const shop = await newApplication(files);
  shop.write("DEVELOPMENT", { "INNER.NSC": lines("IGNORE") });
  await shop.release("DEVELOPMENT", "CONTROL", "INNER,C", { expand: "users" });
  const { plan } = await shop.propose("CONTROL", "TEST", "MAIN,P,1", { expand: "subordinates" });
  expect(plan.find(({ name }) => name === "INNER").version).toBe(1);
});

test("a changed global data area takes its users along, unless applymod 5 is on", async () => {
  const shop = await newApplication({
    "SHARED.NSG": dataArea("GLOBAL", "1 #A (A1)"),
    "ONE.NSP": program(using("GLOBAL", "SHARED")),
    "TWO.NSP": program(using("GLOBAL", "SHARED")),
    "OTHER.NSP": program("IGNORE"),
  });
  expect(namesOf(await shop.propose("CONTROL", "TEST", "SHARED,G"))).toEqual(["SHARED"]);
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  shop.write("DEVELOPMENT", { "SHARED.NSG": dataArea("GLOBAL", "1 #A (A2)") });
  rmSync(join(shop.folder("DEVELOPMENT"), "TWO.NSP"));

  const alone = await shop.propose("DEVELOPMENT", "TEST", "SHARED,G", { skipGlobalDataUsers: true });
  expect(findingsOf(alone)).toEqual(["warning stale-user ONE", "warning stale-user TWO"]);

  const event = await shop.release("DEVELOPMENT", "TEST", "SHARED,G");
  expect(event.plan[0].reason).toBe("uses SHARED, a global data area that changes (GLOBAL USING at line 2)");
  await shop.release("TEST", "PRODUCTION", "SHARED,G");
  expect(await shop.versions("PRODUCTION")).toEqual({ ONE: 2, OTHER: 1, SHARED: 2, TWO: 2 });
});
