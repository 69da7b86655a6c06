import { expect, test } from "./fixtures";
import { filesIn, importShop, putFiles } from "./locations";
import { answer, approveAndRun, button, expectAccessible, link, open } from "./steps";

const price = (text: string): Record<string, string> => ({ "PRICE.NSN": `WRITE '${text}'\nEND\n` });

test("an object's page checks out production's version, and a request warns when it is closed too early", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, price("live"));
  const release = (event: string, from: string, to: string, ...more: string[]): void => {
    server.command("event", "add", event, "SHOP", from, to, "PRICE,N", ...more);
    server.command("event", "authorize", event);
    server.command("event", "submit", event);
  };
  release("LIVE", "CONTROL", "PRODUCTION");
  putFiles(folder("DEVELOPMENT"), price("undone"));
  release("WRONG", "DEVELOPMENT", "TEST");
  server.command("event", "undo", "WRONG");

  await open(page, "/applications/SHOP/objects/PRICE");
  await link(page, "Check out to MAINTENANCE").click();
  await expect(page.getByText("checks out version 1, which PRODUCTION holds")).toBeVisible();
  await button(page, "Check out to MAINTENANCE…").click();
  await expectAccessible(page);
  await answer(page, "Draft the check-out");
  await approveAndRun(page, "MAINTENANCE");
  expect(filesIn(folder("MAINTENANCE"))).toEqual(price("live"));

  server.command("request", "add", "INC-1", "A wrong price");
  putFiles(folder("MAINTENANCE"), price("mended"));
  release("FIX", "MAINTENANCE", "TEST", "--request", "INC-1");
  await open(page, "/maintenance/requests/INC-1");
  await button(page, "Close…").click();
  const warning = "PRICE version 3 of SHOP (only in TEST)";
  await expect(page.getByRole("dialog")).toContainText(warning);
  await answer(page, "Close it anyway");
  await expect(page.getByText(`${warning}. Reopen it to go on.`)).toBeVisible();
  await expectAccessible(page);
  await button(page, "Reopen…").click();
  await answer(page, "Reopen the request");
  await expect(button(page, "Close…")).toBeVisible();

  release("FIX-LIVE", "TEST", "PRODUCTION", "--request", "INC-1");
  await open(page, "/maintenance/requests/INC-1");
  await button(page, "Close…").click();
  await answer(page, "Close the request");
  await expect(button(page, "Reopen…")).toBeVisible();
});
