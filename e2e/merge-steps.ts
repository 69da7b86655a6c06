import { expect, type Page } from "@playwright/test";
import type { Choice } from "@/lib/text/compare/conflict-marks";
import { button, heading, link } from "./steps";

/**
 * From a regression among an event's findings, through the merge page and out again: to the event, validated anew, if
 * it takes the merged file, and else to that file in the editor. `choices` settle the conflicts in order.
 */
export async function mergeRegression(page: Page, name: string, ...choices: Choice[]): Promise<void> {
  await link(page, `Merge ${name}`).click();
  for (const choice of choices)
    await button(page.getByRole("group", { name: "Conflict 1", exact: true }), `Take ${choice}`).click();
  await button(page, "Save the merge").click();
  await expect(heading(page, `Merge ${name}`)).toBeHidden();
}
