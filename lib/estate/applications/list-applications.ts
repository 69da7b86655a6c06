import { table } from "@/lib/text/formats/printing";
import { arrayContains, ilike, or, sql } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { normalizeName } from "@/lib/text/formats/names";
import { heldCount } from "@/lib/estate/placements/held-counts";
import { search, timeView } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { containing, isoTime, rows } from "@/lib/platform/runtime/database";
import { applicationView, viewApplications } from "./application-view";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";

export const listApplications = query({
  name: "application.list",
  summary: "All applications, with how many objects and open events each has.",
  right: "sign-in",
  access: { kind: "applications", needs: "list" },
  input: z.object({ search }),
  output: z.array(
    applicationView.extend({ objects: z.number(), openEvents: z.number(), lastEventAt: timeView.nullable() }),
  ),
  command: {
    words: "application list",
    flags: { search: false },
    print: (all) =>
      table(
        all,
        {
          APPLICATION: (a) => a.name,
          OBJECTS: (a) => a.objects,
          "OPEN EVENTS": (a) => a.openEvents,
          TITLE: (a) => a.title,
        },
        'No applications. Start with "paceline import" or "paceline sample".',
      ),
  },
  async run({ tx }, input) {
    const pattern = containing(input.search ?? "");
    const found = await tx
      .select()
      .from(applications)
      .where(
        or(
          ilike(applications.name, pattern),
          ilike(applications.title, pattern),
          arrayContains(applications.keywords, [normalizeName(input.search ?? "")]),
        ),
      )
      .orderBy(applications.name);
    const counts = await rows<{
      id: number;
      objects: number;
      openEvents: number;
      lastEventAt: string | null;
    }>(
      tx,
      sql`select a.id,
            ${heldCount(sql`a.id`, CONTROL)} as objects,
            (select count(*)::int from events where application_id = a.id and state not in ('completed', 'backed-out')) as "openEvents",
            (select ${isoTime(sql`max(ended_at)`)} from events where application_id = a.id) as "lastEventAt"
          from applications a`,
    );
    const byId = new Map(counts.map((count) => [count.id, count]));
    return (await viewApplications(tx, found)).map((application) => ({
      objects: 0,
      openEvents: 0,
      lastEventAt: null,
      ...byId.get(application.id),
      ...application,
    }));
  },
});
