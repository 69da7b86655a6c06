import { and, eq, isNotNull, or, sql } from "drizzle-orm";
import { events } from "@/db/events";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { lockKinds } from "@/lib/platform/runtime/advisory-locks";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import type { Application, Status } from "./find";

// `refused` starts the refusal: "ORDERS cannot be purged".

/** It takes the runner's lock until `tx` ends, so that no run can start in between. */
export async function requireIdle(tx: Database, application: Application, refused: string): Promise<void> {
  const { free } = only(
    await rows<{ free: boolean }>(
      tx,
      sql`select pg_try_advisory_xact_lock(${lockKinds.runner}, ${application.id}) as free`,
    ),
  );
  const [busy] = await tx
    .select({ name: events.name })
    .from(events)
    .where(
      and(eq(events.applicationId, application.id), or(eq(events.locked, true), isNotNull(events.task))),
    );
  if (busy)
    throw new Refusal(
      "conflict",
      "event-unfinished",
      `${refused} while ${busy.name} is unfinished. Finish or release it first.`,
    );
  if (!free)
    throw new Refusal(
      "conflict",
      "locations-busy",
      `${refused} while its locations are being checked. Try again in a moment.`,
    );
}

/** Without a status, this looks at every test and production status. */
export async function requireNothingPlaced(
  tx: Database,
  application: Application,
  refused: string,
  status?: Status,
): Promise<void> {
  const [held] = await rows<{ name: string; objects: number }>(
    tx,
    sql`select s.name, count(*)::int as objects
        from objects o join placements p on p.object_id = o.id and p.closed_at is null join statuses s on s.id = p.status_id
        where o.application_id = ${application.id} and ${status ? sql`s.id = ${status.id}` : sql`s.type in ('test', 'production')`}
        group by s.id order by s.id desc limit 1`,
  );
  if (held)
    throw new Refusal(
      "conflict",
      "status-holds-objects",
      `${refused}: ${held.name} holds ${counted(held.objects, "object")}. Retire them first, with an event from ${held.name} to RETIRE.`,
    );
}
