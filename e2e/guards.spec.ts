import { expect, test } from "./fixtures";
import { filesIn, importShop, putFiles } from "./locations";
import {
  answer,
  approveAndRun,
  button,
  expectAccessible,
  heading,
  link,
  open,
  promoteToReview,
} from "./steps";

const program = (...statements) => `${[...statements, "END"].join("\n")}\n`;

function runEvent(server, name, ...route): void {
  server.command("event", "add", name, "SHOP", ...route);
  server.command("event", "authorize", name);
  server.command("event", "submit", name);
}

test("a file that is mended after validation is announced, and the wizard takes it", async ({
  admin,
  server,
}) => {
  const folder = importShop(server, { "MAIN.NSP": program("WRITE 'one'") });
  await promoteToReview(admin, "SHOP", "DEVELOPMENT", "TEST");
  await button(admin, "Ask for approval").click();
  await expect(heading(admin, "Waiting for approval")).toBeVisible();

  const mended = { "MAIN.NSP": program("WRITE 'mended'") };
  putFiles(folder("DEVELOPMENT"), mended);
  await admin.reload();
  await expect(admin.getByText("DEVELOPMENT has moved on since this plan was made")).toBeVisible();
  await expect(admin.getByText("MAIN.NSP was edited")).toBeVisible();
  await expectAccessible(admin);

  await link(admin, "Edit").click();
  await button(admin, "Review").click();
  await button(admin, "Ask for approval").click();
  await expect(heading(admin, "Waiting for approval")).toBeVisible();
  await expect(admin.getByRole("row", { name: "WRITE 'mended'" })).toBeVisible();
  await expect(admin.getByText("has moved on")).toHaveCount(0);
  await approveAndRun(admin, "TEST");
  expect(filesIn(folder("TEST"))).toEqual(mended);
});

test("Promote leads to one event that its author cannot approve, and an undo shows what it would break", async ({
  admin,
  server,
}) => {
  const folder = importShop(server, { "MAIN.NSP": program("WRITE 'one'") });
  server.command("path", "set", "SHOP", "TEST", "PRODUCTION", "--separate-authority");
  putFiles(folder("DEVELOPMENT"), { "SUB.NSN": program("WRITE 'sub'") });
  runEvent(server, "ADDS-SUB", "DEVELOPMENT", "TEST", "SUB,N");
  runEvent(server, "IMPORTED", "CONTROL", "TEST", "MAIN,P");
  putFiles(folder("DEVELOPMENT"), { "MAIN.NSP": program("CALLNAT 'SUB'") });
  runEvent(server, "CALLS-SUB", "DEVELOPMENT", "TEST", "MAIN,P");

  const promote = async (event): Promise<string> => {
    await open(admin, `/events/${event}`);
    await button(admin, "Promote to PRODUCTION").click();
    await expect(heading(admin, "Waiting for approval")).toBeVisible();
    return admin.url();
  };
  expect(await promote("CALLS-SUB")).toBe(await promote("CALLS-SUB"));
  await expect(admin.getByText("they made a change that it brings to PRODUCTION")).toBeVisible();

  await open(admin, "/events/ADDS-SUB");
  await button(admin, "Undo…").click();
  await expect(admin.getByRole("dialog")).toContainText("MAIN stays in TEST and uses SUB");
  await expectAccessible(admin);
  await answer(admin, "Undo");
  await expect(admin.getByLabel("Reason to go ahead")).toHaveAttribute("aria-invalid", "true");
  await answer(admin, "Undo", { "Reason to go ahead": "It corrupts data" });
  await expect(heading(admin, "Undone by ADMIN")).toBeVisible();
  expect(Object.keys(filesIn(folder("TEST")))).toEqual(["MAIN.NSP"]);
});

test("a reviewer is told that a finding's Add would leave nobody to approve", async ({ admin, server }) => {
  importShop(server, { "MAIN.NSP": program("CALLNAT 'SUB'"), "SUB.NSN": program("WRITE 'sub'") });
  server.command("path", "set", "SHOP", "TEST", "PRODUCTION", "--separate-authority");
  runEvent(server, "CALLEE", "CONTROL", "TEST", "SUB,N");
  runEvent(server, "CALLER", "CONTROL", "TEST", "MAIN,P");
  await open(admin, "/events/CALLER");
  await button(admin, "Promote to PRODUCTION").click();
  await button(admin, "Add SUB…").click();
  await expect(admin.getByRole("dialog")).toContainText("That leaves nobody to approve it");
  await answer(admin, "Cancel");
  await expect(button(admin, "Approve and run")).toBeVisible();
  await button(admin, "Add SUB…").click();
  await answer(admin, "Add SUB");
  await expect(admin.getByText("needs a second person")).toBeVisible();
});
