import { eq } from "drizzle-orm";
import { workplans } from "@/db/selections";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";

export type Workplan = typeof workplans.$inferSelect;

export async function findWorkplan(db: Database, name: string, lock = false): Promise<Workplan> {
  const query = db.select().from(workplans).where(eq(workplans.name, name));
  const [found] = await (lock ? query.for("update") : query);
  if (found) return found;
  const all = await db.select({ name: workplans.name }).from(workplans);
  const meant = nearMiss(
    name,
    all.map((each) => each.name),
  );
  const advice = meant ? `Did you mean ${meant}?` : "Add it first.";
  throw new Refusal("not-found", "no-workplan", `There is no workplan ${name}. ${advice}`, "select");
}
