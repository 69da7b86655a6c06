import type { Locator, Page } from "@playwright/test";
import { expect, test } from "./fixtures";
import { filesIn, importShop, putFiles } from "./locations";
import { approveAndRun, button, expectAccessible, heading, link, open } from "./steps";

const files = {
  "MENU.NSP": "* f\xfcr <b>all</b>\r\nCALLNAT 'PRICE'\r\nCALLNAT 'GONE'\nEND\r\n\x1a",
  "PRICE.NSN": "WRITE 1\nEND\n",
};

const source = (page: Page): Locator => page.locator(".view-lines");
const textBox = (page: Page): Locator => page.getByRole("textbox", { name: /^Source/ });
const state = (page: Page, name: string): Locator => page.getByText(name, { exact: true });

async function command(page: Page, text: string): Promise<void> {
  await page.getByRole("textbox", { name: "Command", exact: true }).fill(text);
  await page.keyboard.press("Enter");
}

test("a file is edited by commands, saved in its own form and promoted, and only its page loads Monaco", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, files);
  const scripts: Promise<boolean>[] = [];
  page.on("response", (response) => {
    if (/\.(js|css)$/.test(response.url()))
      scripts.push(
        response.text().then(
          (text) => text.includes("monaco-editor"),
          () => false,
        ),
      );
  });
  await open(page, "/applications/SHOP");
  await open(page, "/applications/SHOP/objects/MENU");
  await link(page, "Check out to MAINTENANCE").click();
  await expect(heading(page, "MENU is not in MAINTENANCE")).toBeVisible();
  await expect(button(page, "Check out to MAINTENANCE…")).toBeVisible();
  await link(page, "Back to MENU").click();
  await expect(page.getByRole("group", { name: "Source" })).toBeVisible();
  expect(await Promise.all(scripts)).not.toContain(true);

  const worker = page.waitForEvent("worker");
  await link(page, "Edit in DEVELOPMENT").click();
  await expect(source(page)).toContainText("<b>all</b>");
  // The content security policy lets Monaco's worker start and listen.
  await expect.poll(async () => (await worker).evaluate(() => typeof onmessage)).toBe("function");
  expect(await Promise.all(scripts)).toContain(true);
  await expect(page.locator(".squiggly-warning")).toHaveCount(1);
  await button(page, /^Line 3 .*GONE/).click();
  await expectAccessible(page);

  await page.keyboard.press("Escape");
  await page.keyboard.press("Tab");
  await expect(button(page, "Commands and keys")).toBeFocused();
  await command(page, ".X");
  await command(page, "CLEAR");
  await expect(source(page)).not.toContainText("END");
  await page.keyboard.press("ControlOrMeta+z");
  await command(page, "DX");
  await command(page, "STOW");
  await expect(page.getByText("STOW has no meaning here")).toBeVisible();
  await command(page, "CHANGE /all/€/");
  await page.keyboard.press("ControlOrMeta+s");
  await expect(page.getByText("Line 1 has the character €")).toBeVisible();
  await page.keyboard.press("ControlOrMeta+z");
  await page.keyboard.press("ControlOrMeta+s");
  await expect(state(page, "Saved")).toBeVisible();
  expect(filesIn(folder("DEVELOPMENT"))["MENU.NSP"]).toBe(files["MENU.NSP"].replace("CALLNAT 'GONE'\n", ""));

  await command(page, "SCAN PRICE");
  await page.keyboard.press("F12");
  await expect(source(page)).toContainText("WRITE");
  await expect(textBox(page)).toBeFocused();
  await page.keyboard.press("Shift+F12");
  await link(page.getByRole("region", { name: "Users of PRICE" }), "MENU").click();
  await expect(page.getByText("Line 2, column 1")).toBeVisible();
  await source(page)
    .getByText("'PRICE'")
    .click({ modifiers: ["ControlOrMeta"] });
  await expect(source(page)).toContainText("WRITE");
  await page.goBack();
  await button(page, "Promote to TEST").click();
  await approveAndRun(page, "TEST");
  expect(Object.keys(filesIn(folder("TEST")))).toEqual(["MENU.NSP"]);
});

test("a draft outlives leaving, a lost connection and an ended sign-in, and a conflict loses nothing", async ({
  admin: page,
  context,
  server,
  faults,
}) => {
  const folder = importShop(server, files)("DEVELOPMENT");
  await open(page, "/applications/SHOP/objects/PRICE/edit");
  await expect(textBox(page)).toBeFocused();
  await page.keyboard.type("* mine\n");

  await link(page, "Objects").click();
  await expect(heading(page, "Leave PRICE unsaved?")).toBeVisible();
  await button(page, "Stay").click();
  await page.keyboard.press("ControlOrMeta+k");
  await page.keyboard.type("MENU");
  await page.getByRole("option", { name: /^MENU.* in SHOP/ }).click();
  await button(page, "Keep the draft and leave").click();
  await expect(heading(page, "MENU")).toBeVisible();
  await page.goBack();
  await expect(page.getByText("This is the draft that you left")).toBeVisible();

  await context.setOffline(true);
  await button(page, "Save").click();
  await expect(page.getByRole("alert").filter({ hasText: "Paceline did not answer" })).toBeVisible();
  await context.setOffline(false);
  expect(faults.splice(0).filter((fault) => !fault.includes("ERR_INTERNET_DISCONNECTED"))).toEqual([]);
  const cookies = await context.cookies();
  await context.clearCookies();
  await button(page, "Save").click();
  await expect(page.getByText("Your sign-in has ended")).toBeVisible();
  await context.addCookies(cookies);

  putFiles(folder, { "PRICE.NSN": "WRITE 2\nEND\n" });
  const warnings: string[] = [];
  page.once("dialog", (dialog) => {
    warnings.push(dialog.type());
    void dialog.accept();
  });
  await page.reload();
  expect(warnings).toEqual(["beforeunload"]);
  await expect(source(page)).toContainText("mine");
  await button(page, "Save").click();
  await expect(page.getByRole("group", { name: "Diff" })).toContainText("WRITE 2");
  await expectAccessible(page);
  await button(page, "Take the file’s text").click();
  await expect(source(page)).not.toContainText("mine");
  await page.keyboard.press("ControlOrMeta+z");

  putFiles(folder, { "PRICE.NSN": "WRITE 3\nEND\n" });
  await page.keyboard.press("ControlOrMeta+s");
  await button(page, "Save mine over it").click();
  await expect(state(page, "Saved")).toBeVisible();
  expect(filesIn(folder)["PRICE.NSN"]).toBe("* mine\nWRITE 1\nEND\n");
});
