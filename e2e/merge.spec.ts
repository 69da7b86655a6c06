import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "./fixtures";
import { filesIn, importShop, putFiles } from "./locations";
import { mergeRegression } from "./merge-steps";
import { approveAndRun, button, expectAccessible, heading, link, open } from "./steps";

const main = (...texts: string[]): { "MAIN.NSP": string } => ({
  "MAIN.NSP": `${texts.map((text) => `WRITE '${text}'\r\n`).join("")}END\r\n`,
});

test("a regression is merged from the wizard, with no mark left and no decision lost, and then released", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, main("a", "b", "c", "d", "e"));
  putFiles(folder("MAINTENANCE"), main("fix", "b", "their c", "d", "their e"));
  const deck =
    "ADD,EVENT,FIX,SHOP,MAINTENANCE,TEST,GENTYPE,I\nMAIN,P\n.\nAUTHORIZE,EVENT,FIX\nSUBMIT,EVENT,FIX";
  server.command("batch", `${putFiles(server.home, { deck })}/deck`);
  putFiles(folder("DEVELOPMENT"), main("a", "b", "my c", "d", "my e"));
  await open(page, "/events/new?application=SHOP&from=DEVELOPMENT&to=TEST");
  await button(page, "Next: Impact").click();

  await link(page, "Merge MAIN").click();
  await expect(page.locator(".view-lines")).toContainText("<<<<<<< mine: DEVELOPMENT");
  await expect(button(page, "Save the merge")).toBeDisabled();
  await page.keyboard.press("ControlOrMeta+s");
  await expect(page.getByText("Line 3 is a conflict mark")).toBeVisible();
  await button(page.getByRole("group", { name: "Conflict 2" }), "Take theirs").click();
  await expect(page.getByText("1 conflict left")).toBeVisible();
  await expectAccessible(page);

  await page.evaluate(() => history.back());
  await button(page, "Stay").click();
  await expect(page).toHaveURL(/\/merge\?/);
  await page.evaluate(() => history.back());
  await button(page, "Keep the draft and leave").click();
  await expect(heading(page, /^Prepare/)).toBeVisible();

  await mergeRegression(page, "MAIN", "both");
  await expect(page.getByText("No findings for TEST")).toBeVisible();
  await button(page, "Review").click();
  await approveAndRun(page, "TEST");
  expect(filesIn(folder("TEST"))).toEqual(main("fix", "b", "my c", "their c", "d", "their e"));
});

test("a branch that was never checked out is merged two ways, into that branch", async ({
  admin: page,
  server,
}) => {
  const repository = join(server.home, "shop.git");
  const tree = putFiles(join(server.home, "tree"), main("a", "mine", "b"));
  const git = (...args: string[]): string =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@localhost", ...args], {
      cwd: tree,
      encoding: "utf8",
      stdio: "pipe",
    });
  git("init", "--bare", repository);
  git("init");
  git("add", ".");
  git("commit", "--message", "Start");
  git("push", repository, "HEAD:refs/heads/main", "HEAD:refs/heads/feature");
  const folder = importShop(server, { "OTHER.NSP": "END\n" });
  putFiles(folder("MAINTENANCE"), main("a", "b", "theirs"));
  const deck =
    "ADD,EVENT,FIX,SHOP,MAINTENANCE,TEST,GENTYPE,I\nMAIN,P\n.\nAUTHORIZE,EVENT,FIX\nSUBMIT,EVENT,FIX";
  server.command("batch", `${putFiles(server.home, { deck })}/deck`);
  server.command("link", "set", "SHOP", "DEVELOPMENT", "--git", repository);
  server.command("event", "add", "NEXT", "SHOP", "DEVELOPMENT", "TEST", "MAIN,P", "--ref", "feature");
  server.command("event", "validate", "NEXT");

  await open(page, "/events/NEXT");
  await link(page, "Merge MAIN").click();
  await expect(page.getByText("It is not known what the two were made from")).toBeVisible();
  await button(page.getByRole("group", { name: "All conflicts" }), "Take both").click();
  await button(page, "Save the merge").click();
  await approveAndRun(page, "TEST");
  expect(filesIn(folder("TEST"))).toEqual(main("a", "mine", "b", "theirs"));
  expect(git("--git-dir", repository, "rev-list", "--count", "main..feature")).toBe("1\n");
});
