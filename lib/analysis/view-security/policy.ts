import { eq, sql } from "drizzle-orm";
import { viewRules } from "@/db/view-security";
import type { ViewUsage } from "@/lib/text/formats/view-usage";
import type { Database } from "@/lib/platform/runtime/database";
import { needKey } from "@/lib/platform/scans/needs";

// A DDM's registration by use is read from the builds, so no run or undo has to keep a second record in step.

/** The name of the rule for the DDMs that have none of their own. */
export const DEFAULT_RULE = "*";

/** Among a build's needs, this and a name stand for a DDM. */
export const DDM_NEED = needKey({ binding: "compile", by: "name", types: ["V"], name: "" });

export type ViewRule = typeof viewRules.$inferSelect;

export interface Policy {
  usual: ViewUsage;
  rules: Map<string, ViewRule>;
  restricts: boolean;
  usageOf(ddm: string): ViewUsage;
}

export async function loadPolicy(db: Database, applicationId: number): Promise<Policy> {
  const all = await db.select().from(viewRules).where(eq(viewRules.applicationId, applicationId));
  const rules = new Map(all.map((rule) => [rule.name, rule]));
  const usual = rules.get(DEFAULT_RULE)?.usage ?? "update";
  rules.delete(DEFAULT_RULE);
  return {
    usual,
    rules,
    restricts: all.some(({ usage }) => usage !== "update"),
    usageOf: (ddm) => rules.get(ddm)?.usage ?? usual,
  };
}

export async function copyViewRules(tx: Database, from: number, to: number): Promise<void> {
  await tx.execute(sql`insert into view_rules (application_id, name, usage, registered)
    select ${to}, name, usage, registered from view_rules where application_id = ${from}`);
}
