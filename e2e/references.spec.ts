import { expect, test } from "./fixtures";
import { importShop, putFiles } from "./locations";
import { button, expectAccessible, link, open } from "./steps";

const callers = Object.fromEntries(
  Array.from({ length: 11 }, (_, at) => [`USER${at + 10}.NSP`, "CALLNAT 'PRICE'\nEND\n"]),
);
const files = {
  ...callers,
  "PRICE.NSN": "* Prices\nINCLUDE RATES\nCALLNAT 'GONE'\nREAD ITEMS\nUPDATE\nLOOP\nEND\n",
  "RATES.NSC": "CALLNAT 'TAX'\n",
  "TAX.NSN": "FETCH 'AUDIT'\nEND\n",
  "AUDIT.NSP": "END\n",
  "ITEMS.NSD": "DB: 001 FILE: 007  - ITEMS\n",
};

test("references lead to their lines, the graph opens outward, and health shows what is missing", async ({
  admin: page,
  server,
}) => {
  importShop(server, files);
  await open(page, "/applications/SHOP/objects/PRICE?view=references");
  await expect(page.getByRole("row", { name: /TAX/ })).toContainText("through RATES");
  await expect(page.getByRole("row", { name: /GONE/ })).toContainText("Missing");
  await expect(page.getByRole("table", { name: "Who uses it" }).getByRole("row")).toHaveCount(12);
  await expectAccessible(page);
  await link(page, "Line 3 of PRICE").click();
  await expect(page.locator("#L3")).toHaveAttribute("aria-current", "location");

  await link(page, "Graph").click();
  const graph = page.getByRole("region", { name: "Dependency graph" });
  await expect(graph.getByRole("link", { name: /^USER/ })).toHaveCount(8);
  await button(graph, "3 more").click();
  await expect(graph.getByRole("link", { name: /^USER/ })).toHaveCount(11);
  await button(graph, "What TAX uses").click();
  await expect(link(graph, "AUDIT")).toBeVisible();
  await expectAccessible(page);
  await button(graph, "What PRICE uses").click();
  await expect(link(graph, "AUDIT")).toHaveCount(0);

  await open(page, "/applications/SHOP/objects/AUDIT?view=impact");
  await expect(page.getByRole("row", { name: /USER10/ })).toContainText(
    "USER10 → PRICE → RATES → TAX → AUDIT",
  );
  await expectAccessible(page);

  await open(page, "/applications/SHOP/data?name=items&show=updates");
  await expect(page.getByRole("row", { name: /PRICE/ })).toContainText("update");
  await expectAccessible(page);

  await link(page, "Health").click();
  await expect(page.getByRole("row", { name: /GONE/ })).toContainText("PRICE, line 3");
  await expectAccessible(page);
  await open(page, "/admin/system-objects");
  await page.getByLabel("Names and ranges").fill("GO*");
  await button(page, "Save").click();
  await expect(page.getByText("Saved, with 1 name.")).toBeVisible();
  await expectAccessible(page);
  await open(page, "/applications/SHOP/health");
  await expect(page.getByRole("link", { name: /Missing/ })).toContainText("0");
});

test("one click on a finding's fix adds what would clear it", async ({ admin: page, server }) => {
  importShop(server, files);
  server.command("event", "add", "ONE", "SHOP", "CONTROL", "TEST", "TAX,N");
  server.command("event", "validate", "ONE");
  await open(page, "/events/ONE");
  await expect(page.getByRole("region", { name: "Findings" })).toContainText("TAX uses AUDIT");
  await button(page, /^Add AUDIT/).click();
  await expect(
    page.getByRole("list", { name: "Plan" }).getByRole("listitem", { name: "AUDIT" }),
  ).toBeVisible();
  await expect(page.getByText("TAX uses AUDIT")).toHaveCount(0);
});

test("health shows what a released copycode has left stale, and drafts its rebuild", async ({
  admin: page,
  server,
}) => {
  const folder = importShop(server, { "MAIN.NSP": "INCLUDE RATES\nEND\n", "RATES.NSC": "WRITE 'old'\n" });
  const release = (event, from, list) => {
    server.command("event", "add", event, "SHOP", from, "TEST", list);
    server.command("event", "authorize", event);
    server.command("event", "submit", event);
  };
  release("ALL", "CONTROL", "*,*");
  putFiles(folder("DEVELOPMENT"), { "RATES.NSC": "WRITE 'new'\n", "MAIN.NSP": "* Unfinished\nEND\n" });
  release("ONE", "DEVELOPMENT", "RATES,C");

  await open(page, "/applications/SHOP/health?status=TEST");
  await expect(page.getByRole("row", { name: /MAIN/ })).toContainText(
    "Version 1 of RATES, which is now at 2",
  );
  await expectAccessible(page);
  await button(page, "Draft the rebuild").click();
  await expect(
    page.getByRole("list", { name: "Plan" }).getByRole("listitem", { name: "MAIN" }),
  ).toContainText("Rebuilt");
});
