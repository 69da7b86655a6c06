import { type SQL, sql } from "drizzle-orm";
import type { EventFacts, ObjectFacts, Route as RouteFacts } from "@/exits";
import type { Route } from "@/lib/estate/applications/find";
import type { Event } from "@/lib/estate/event-records/event";
import { type Database, rows } from "@/lib/platform/runtime/database";

export function routeFacts({ application, from, to }: Route): RouteFacts {
  return {
    application: application.name,
    from: from.name,
    fromType: from.type,
    to: to.name,
    toType: to.type,
  };
}

export function eventFacts(event: Event): EventFacts {
  const { name, description, request, addedBy } = event;
  return { ...routeFacts(event), name, description, request, addedBy };
}

export interface PlannedFacts {
  objectId: number;
  reason: string;
  object: ObjectFacts;
}

/** The entries `e` of the plan that `where` picks, by name. */
export function plannedFacts(db: Database, event: Event, where: SQL = sql`true`): Promise<PlannedFacts[]> {
  return rows(
    db,
    sql`select e.object_id as "objectId", e.reason,
          json_build_object('name', o.name, 'type', e.type, 'version', (select number from versions where id = e.version_id)) as object
        from plan_entries e join objects o on o.id = e.object_id where e.event_id = ${event.id} and ${where} order by o.name, e.type`,
  );
}
