import { expect, test } from "./fixtures";
import { importShop, putFiles } from "./locations";
import { button, expectAccessible, open } from "./steps";

test("the page of an event that retires old versions lists each, and says that they go for good", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, { "PRICE.NSN": "WRITE 1\nEND\n" });
  for (const version of [2, 3]) {
    putFiles(folder("DEVELOPMENT"), { "PRICE.NSN": `WRITE ${version}\nEND\n` });
    server.command("event", "add", `V${version}`, "SHOP", "DEVELOPMENT", "CONTROL", "PRICE,N");
    for (const verb of ["authorize", "submit"]) server.command("event", verb, `V${version}`);
  }
  server.command("archive", "retention", "SHOP", "--keep-versions", "1");
  server.command("event", "add", "OLD", "SHOP", "CONTROL", "RETIRE", "PRICE,N,1", "PRICE,N,2");
  server.command("event", "validate", "OLD");

  await open(page, "/events/OLD");
  await expect(page.getByText("deletes the contents of these versions, and cannot be undone")).toBeVisible();
  await expect(page.getByRole("list", { name: "Plan" }).getByRole("listitem")).toHaveText([
    /Version 1$/,
    /Version 2$/,
  ]);
  await expectAccessible(page);
  await button(page, "Approve and run").click();
  await expect(page.getByText("Completed", { exact: true }).first()).toBeVisible();
  await expect(button(page, /^Undo/)).toHaveCount(0);
});
