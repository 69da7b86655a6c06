import type { Page } from "@playwright/test";
import { expect, test } from "./fixtures";
import { filesIn, locationOf, putFiles } from "./locations";
import {
  answer,
  approveAndRun,
  button,
  expectAccessible,
  heading,
  link,
  loadSample,
  open,
  promoteToReview,
  release,
  setPassword,
} from "./steps";

test("two people release the sample to production, change it, release it again and undo that", async ({
  admin,
  server,
  newPerson,
}) => {
  const folder = (status: string): string => locationOf(server, "ORDERS", status);
  await loadSample(admin);
  const anna = await newPerson();

  await test.step("a second person joins a group that approves for production", async () => {
    await link(admin, "Administration").click();
    await button(admin, "Add a user").click();
    await answer(admin, "Add", { "Sign-in name": "anna" });
    await setPassword(anna, await admin.getByLabel("One-time link").inputValue());
    await button(admin, "Done").click();
    await expectAccessible(admin);
    await link(admin, "Groups").click();
    await button(admin, "Add a group").click();
    await answer(admin, "Save", { Name: "release", Members: "admin, anna", Authorize: true });
    await expect(admin.getByRole("row", { name: /RELEASE/ })).toContainText("ADMIN, ANNA");
    await expectAccessible(admin);

    await open(admin, "/applications/ORDERS/settings");
    await expectAccessible(admin);
    await button(admin, "Edit the path TEST to PRODUCTION").click();
    await answer(admin, "Save", { Authorizers: "release", "Needs a second person": true });
    await expect(admin.getByRole("row", { name: /RELEASE/ })).toContainText("Second person");
  });

  async function secondPersonApproves(creator: Page, did = "created it"): Promise<void> {
    await expect(creator.getByText(`cannot be authorized by ADMIN: they ${did}`)).toBeVisible();
    await expect(button(creator, /^Approve/)).toHaveCount(0);
    const event = await creator.getByRole("heading", { level: 1 }).innerText();
    await open(anna, "/");
    await link(
      anna.getByRole("region", { name: "Waiting for my approval" }),
      new RegExp(`^${event}\\b`),
    ).click();
    await button(anna, "Approve…").click();
    await answer(anna, "Approve", { Comment: "Tested" });
    await expect(anna.getByText("ANNA does not have the submit right")).toBeVisible();
    await open(creator, creator.url());
    await button(creator, "Submit").click();
    await expect(heading(creator, "Completed in PRODUCTION")).toBeVisible();
  }

  await release(admin, "ORDERS", "DEVELOPMENT", "TEST");
  const released = filesIn(folder("DEVELOPMENT"));
  expect(filesIn(folder("TEST"))).toEqual(released);
  await promoteToReview(admin, "ORDERS", "TEST", "PRODUCTION");
  await button(admin, "Ask for approval").click();
  await expect(heading(admin, "Waiting for approval")).toBeVisible();
  await secondPersonApproves(admin);
  expect(filesIn(folder("PRODUCTION"))).toEqual(released);
  await expectAccessible(anna);
  const beforeChange = new Date().toISOString();

  const path = "natural/ORD-MAIN.NSP";
  const changed = { ...released, [path]: `${released[path]}* Gr\xFC\xDFe\r\n` };
  putFiles(folder("DEVELOPMENT"), changed);
  await promoteToReview(admin, "ORDERS", "DEVELOPMENT", "TEST");
  await expect(admin.getByRole("row", { name: "* Grüße" })).toContainText("+");
  await approveAndRun(admin, "TEST");
  await button(admin, "Promote to PRODUCTION").click();
  await secondPersonApproves(admin, "made a change that it brings to PRODUCTION");
  expect(filesIn(folder("PRODUCTION"))).toEqual(changed);
  await link(admin, "List and options").click();
  await expect(admin.getByRole("region", { name: "Object list" })).toContainText("ORD-MAIN,P,2");
  await expectAccessible(admin);

  await button(admin, "Undo…").click();
  await expect(admin.getByRole("dialog").getByRole("row", { name: /ORD-MAIN/ })).toContainText(
    /Version 2\s*Version 1/,
  );
  await expectAccessible(admin);
  await answer(admin, "Undo");
  await expect(heading(admin, "Undone by ADMIN")).toBeVisible();
  expect(filesIn(folder("PRODUCTION"))).toEqual(released);
  expect(filesIn(folder("TEST"))).toEqual(changed);
  await link(admin, "Audit report").click();
  await expect(admin.getByRole("list", { name: "Audit report" })).toContainText("Approved by ANNA: Tested");
  await expectAccessible(admin);

  await open(admin, `/applications/ORDERS/objects?status=TEST&search=ORD-MAIN&at=${beforeChange}`);
  await expect(
    admin
      .getByRole("row", { name: /ORD-MAIN/ })
      .getByRole("cell")
      .nth(2),
  ).toHaveText("1");
  await button(admin, "Now").click();
  await expect(
    admin
      .getByRole("row", { name: /ORD-MAIN/ })
      .getByRole("cell")
      .nth(2),
  ).toHaveText("2");

  await open(admin, "/admin/verify");
  await button(admin, "Verify now").click();
  await expect(admin.getByText("Everything is in order")).toBeVisible();
  await expectAccessible(admin);
});

test("a change gets from the pipeline into TEST in five clicks, and on by keyboard alone", async ({
  admin,
  server,
}) => {
  const files = (status: string): object => filesIn(locationOf(server, "ORDERS", status));
  await loadSample(admin);
  await expect(admin.getByRole("region", { name: "DEVELOPMENT" })).toContainText("2 waiting for TEST");
  await expectAccessible(admin);

  await link(admin, "Promote DEVELOPMENT to TEST").click();
  await button(admin, "Next: Impact").click();
  await button(admin, "Next: Options").click();
  await button(admin, "Next: Review").click();
  await button(admin, "Approve and run").click();
  await expect(heading(admin, "Completed in TEST")).toBeVisible();
  expect(files("TEST")).toEqual(files("DEVELOPMENT"));

  await button(admin, "Promote to PRODUCTION").click();
  // A diff that is still on its way would find its event gone.
  await expect(button(admin, "Discard…")).toBeVisible();
  await expect(admin.getByText("Loading…")).toHaveCount(0);
  await button(admin, "Discard…").click();
  await answer(admin, "Discard");
  await expect(heading(admin, "ORDERS")).toBeVisible();

  await link(admin, "Home").press("Enter");
  await expect(heading(admin, "Recent releases")).toBeVisible();
  await expectAccessible(admin);
  for (const target of [
    link(admin, "ORDERS").first(),
    link(admin, "Promote TEST to PRODUCTION"),
    button(admin, "Next: Impact"),
    button(admin, "Next: Options"),
    button(admin, "Next: Review"),
    button(admin, "Approve and run"),
  ]) {
    await expect(target).toBeEnabled();
    for (let tabs = 0; !(await target.evaluate((element) => element === document.activeElement)); tabs++) {
      expect(tabs, `Tab does not reach ${target}`).toBeLessThan(100);
      await admin.keyboard.press("Tab");
    }
    await admin.keyboard.press("Enter");
  }
  await expect(heading(admin, "Completed in PRODUCTION")).toBeVisible();
  expect(files("PRODUCTION")).toEqual(files("DEVELOPMENT"));
});
