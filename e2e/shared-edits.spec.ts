import type { Locator, Page } from "@playwright/test";
import { keepVersions } from "./archive-steps";
import { expect, test } from "./fixtures";
import { filesIn, importShop, putFiles } from "./locations";
import type { Server } from "./server.js";
import { answer, approveAndRun, button, expectAccessible, heading, link, open } from "./steps";

const text = (...words: string[]): string => `${words.map((word) => `WRITE '${word}'\n`).join("")}END\n`;
const main = (...words: string[]): { "MAIN.NSP": string } => ({ "MAIN.NSP": text(...words) });
const source = (page: Page): Locator => page.locator(".view-lines");
const saved = (page: Page): Locator => page.getByText("Saved", { exact: true });

async function openEditor(page: Page, query = ""): Promise<void> {
  await open(page, `/applications/SHOP/objects/MAIN/edit${query}`);
  await expect(page.getByRole("textbox", { name: /^Source/ })).toBeFocused();
}

async function replace(page: Page, old: string, word: string): Promise<void> {
  await page.getByRole("textbox", { name: "Command", exact: true }).fill(`CHANGE /${old}/${word}/`);
  await page.keyboard.press("Enter");
  await expect(source(page)).toContainText(word);
}

async function reload(page: Page): Promise<void> {
  page.once("dialog", (dialog) => void dialog.accept());
  await page.reload();
}

function release(server: Server, event: string, from: string, to: string): void {
  const deck = `ADD,EVENT,${event},SHOP,${from},${to},GENTYPE,I\n*,*\n.\nAUTHORIZE,EVENT,${event}\nSUBMIT,EVENT,${event}`;
  server.command("batch", `${putFiles(server.home, { deck })}/deck`);
}

test("a fix that was merged while the file was open survives taking its text, Ctrl-Z and saving", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, main("one", "two", "three"));
  putFiles(folder("MAINTENANCE"), main("fix", "two", "three"));
  release(server, "FIX", "MAINTENANCE", "TEST");
  putFiles(folder("DEVELOPMENT"), main("one", "two", "new"));
  await openEditor(page);
  await replace(page, "two", "mine");
  server.command("event", "add", "NEXT", "SHOP", "DEVELOPMENT", "TEST", "MAIN,P");
  expect(() => server.command("event", "validate", "NEXT")).toThrow("regression");
  server.command("merge", "NEXT");

  await button(page, "Save").click();
  await button(page, "Take the file’s text").click();
  await expect(source(page)).toContainText("fix");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(source(page)).toContainText("mine");
  // The draft knows what it was made from, too.
  await reload(page);
  await button(page, "Save").click();
  await expect(page.getByText("The two edits do not overlap")).toBeVisible();
  expect(filesIn(folder("DEVELOPMENT"))).toEqual(main("fix", "two", "new"));
  await expectAccessible(page);
  await button(page, "Merge and save").click();
  await expect(saved(page)).toBeVisible();
  expect(filesIn(folder("DEVELOPMENT"))).toEqual(main("fix", "mine", "new"));
  expect(server.command("event", "validate", "NEXT")).not.toContain("regression");

  await page.keyboard.press("ControlOrMeta+z");
  await page.keyboard.press("ControlOrMeta+s");
  await button(page, "Save mine over it").click();
  await expect(saved(page)).toBeVisible();
  await button(page, "Promote to TEST").click();
  await expect(link(page, "Merge MAIN")).toBeVisible();
});

test("two edits of one line are a conflict in the editor, and its marks are never saved", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, main("one", "two", "three"))("DEVELOPMENT");
  await openEditor(page);
  await replace(page, "one", "mine");
  putFiles(folder, main("theirs", "two", "also"));
  await button(page, "Save").click();
  await button(page, "Merge").click();
  await expect(source(page)).toContainText("<<<<<<< mine");
  await reload(page);
  await button(page, "Save").click();
  await expect(page.getByText("Line 1 is a conflict mark")).toBeVisible();
  await expectAccessible(page);
  await button(page, "Take both").click();
  await button(page, "Save").click();
  await expect(saved(page)).toBeVisible();
  await expect(heading(page, "Conflicts")).toBeHidden();
  expect(filesIn(folder)).toEqual(main("mine", "theirs", "two", "also"));
});

test("two tabs keep a draft each, and a closed tab's draft can be taken up", async ({
  admin: first,
  context,
  server,
}) => {
  const folder = importShop(server, main("one", "two", "three"))("DEVELOPMENT");
  const second = await context.newPage();
  await openEditor(first);
  await openEditor(second);
  await replace(first, "one", "left");
  await replace(second, "three", "right");
  await reload(first);
  await expect(source(first)).toContainText("left");
  await reload(second);
  await expect(source(second)).toContainText("right");

  // A third tab is shown the newest draft. Discarding it there takes nothing from the tab that typed it.
  const third = await context.newPage();
  await openEditor(third);
  await expect(source(third)).toContainText("right");
  await button(third, "Discard the draft").click();
  await expect(third.getByText("This browser has 2 more drafts of MAIN")).toBeVisible();
  await third.close();
  await second.close();

  await button(first, "Save").click();
  await expect(saved(first)).toBeVisible();
  await button(first, "Switch drafts").click();
  await first.keyboard.press("ControlOrMeta+z");
  await button(first, "Save").click();
  await button(first, "Merge and save").click();
  await expect(saved(first)).toBeVisible();
  expect(filesIn(folder)).toEqual(main("left", "two", "right"));
  await expect(button(first, "Switch drafts")).toBeHidden();
});

test("Promote in the editor takes the request that the file was checked out under", async ({
  admin: page,
  server,
}) => {
  importShop(server, main("one"));
  release(server, "FIRST", "DEVELOPMENT", "TEST");
  release(server, "LIVE", "TEST", "PRODUCTION");
  server.command("request", "add", "INC-1", "A cent short");
  server.command("check-out", "SHOP", "MAIN,P", "--request", "INC-1", "--run");
  await openEditor(page, "?status=MAINTENANCE");
  await replace(page, "one", "fix");
  await button(page, "Save").click();
  await button(page, /^Promote to TEST/).click();
  await approveAndRun(page, "TEST");
  await expect(link(page, "INC-1")).toBeVisible();
});

test("Purge and Archive take what the search finds", async ({ admin: page, server }) => {
  const all = (word: string): Record<string, string> =>
    Object.fromEntries(["ORD-ADD", "ORD-LIST", "PAY-LIST"].map((name) => [`${name}.NSP`, text(name, word)]));
  putFiles(importShop(server, all("one"))("DEVELOPMENT"), all("two"));
  release(server, "SECOND", "DEVELOPMENT", "TEST");
  await keepVersions(page, "SHOP", 1);
  const versions = page.getByRole("dialog").getByLabel("Versions");

  await open(page, "/applications/SHOP/archive?search=ord*");
  await button(page, "Archive…").click();
  await expect(versions).toHaveValue("ORD*,*");

  await open(page, "/applications/SHOP/archive?search=list");
  await button(page, "Purge…").click();
  await expect(versions).toHaveValue("ORD-LIST,P\nPAY-LIST,P");
  await expect(page.getByText("2 versions would go for good")).toBeVisible();
  await answer(page, "Purge", { Reason: "Not needed", "Type SHOP": "shop" });
  await expect(link(page, "Purge log 2")).toBeVisible();
  expect(server.command("version", "list", "SHOP")).toContain("ORD-ADD");

  // A wide search makes a list that does not fit into an address.
  await open(page, "/applications/SHOP/archive?search=add");
  await button(page, "Purge…").click();
  await versions.focus();
  // Chromium takes many seconds to type that many lines.
  await versions.evaluate((area: HTMLTextAreaElement) => (area.value = "ORD-ADD,P\n".repeat(2000)));
  const preview = page.waitForResponse(
    (response) => response.request().postData()?.includes("ORD-ADD") === true,
  );
  await versions.blur();
  expect((await (await preview).json()).versions).toMatchObject([{ name: "ORD-ADD", version: 1 }]);
});
