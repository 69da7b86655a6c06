import { sql } from "drizzle-orm";
import type { LimitedKind } from "@/lib/text/formats/profile";
import { Refusal } from "@/lib/text/refusal";
import { array, type Database, only, rows } from "@/lib/platform/runtime/database";
import type { Access } from "./profiles";

// What a user may not read is hidden by the database's row security, so no query can forget to leave it out. The
// policies read the ids that are visible from a setting of the transaction. Without that setting, all rows are.

export interface Sight {
  /** By the names that the policies use. What is not named is wholly visible. */
  visible: Record<string, number[] | undefined>;
  hiddenApplications: string[];
}

/** It must be asked before anything is hidden. */
export async function sightOf(db: Database, access: Access): Promise<Sight> {
  const all = await rows<{ kind: LimitedKind; id: number; name: string }>(
    db,
    sql`select 'applications' as kind, id, name from applications
        union all select 'jobs', id, name from jobs union all select 'translations', id, name from translation_tables`,
  );
  const shown = all.filter(({ kind, name }) => access.within(kind, name) !== "none");
  const idsOf = (wanted: LimitedKind): number[] =>
    shown.filter(({ kind }) => kind === wanted).map(({ id }) => id);
  const applications = idsOf("applications");
  const where = (kind: "versions" | "events" | "logs"): number[] =>
    access.to(kind) === "none" ? [] : applications;
  const events = where("events");
  // Its failure and its order would tell of a member that is hidden.
  const groups = await rows<{ id: number }>(
    db,
    sql`select id from event_groups g where ${access.to("events") !== "none"}
        and not exists (select from events where group_id = g.id and application_id <> all(${array(events, "int")}))`,
  );
  return {
    visible: {
      applications,
      events,
      groups: groups.map(({ id }) => id),
      objects: where("versions"),
      logs: where("logs"),
      requests: access.to("requests") === "none" ? [] : undefined,
      jobs: idsOf("jobs"),
      translations: idsOf("translations"),
    },
    hiddenApplications: all
      .filter((each) => each.kind === "applications" && !shown.includes(each))
      .map(({ name }) => name),
  };
}

/** Does `work`, which only reads, with all else hidden. An error leaves the transaction failed, and so nothing to restore. */
export async function seeing<Result>(
  tx: Database,
  { visible }: Sight,
  work: () => Promise<Result>,
): Promise<Result> {
  const isHeld = async (): Promise<boolean> =>
    only(await rows<{ held: boolean }>(tx, sql`select row_security_active('applications') as held`)).held;
  await tx.execute(sql`select set_config('paceline.visible', ${JSON.stringify(visible)}, true)`);
  // No policy holds a superuser, such as the embedded database's.
  if (!(await isHeld())) await tx.execute(sql`set local role pg_read_all_data`);
  if (!(await isHeld()))
    throw new Refusal(
      "unavailable",
      "row-security-off",
      "The database does not apply row security, so a limited profile cannot be served. See docs/security.md.",
    );
  const result = await work();
  await tx.execute(sql`select set_config('paceline.visible', '', true), set_config('role', 'none', true)`);
  return result;
}

/** Does `work` with nothing hidden, for a check that must miss nothing. The caller must hide what it finds. */
export async function seeingAll<Result>(tx: Database, work: () => Promise<Result>): Promise<Result> {
  const { visible } = only(
    await rows<{ visible: string | null }>(
      tx,
      sql`select current_setting('paceline.visible', true) as visible`,
    ),
  );
  if (!visible) return work();
  await tx.execute(sql`select set_config('paceline.visible', '', true)`);
  const result = await work();
  await tx.execute(sql`select set_config('paceline.visible', ${visible}, true)`);
  return result;
}

/** A change sees everything, since its checks must. So its refusal may name what its user may not see. */
export function withoutHiddenNames(refusal: Refusal, { hiddenApplications }: Sight): Refusal {
  const hidden = new Set(hiddenApplications);
  const message = refusal.message.replace(/[\p{L}\p{N}#$@&+_-]+(?:\.[\p{L}\p{N}#$@&+_-]+)*/gu, (word) =>
    hidden.has(word) ? "another application" : word,
  );
  // Its facts repeat names from the message, so they go too.
  return message === refusal.message
    ? refusal
    : new Refusal(refusal.kind, refusal.code, message, refusal.field);
}
