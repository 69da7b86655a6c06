import { sql } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { findApplication } from "@/lib/estate/applications/find";
import { query } from "@/lib/kernel/operations/operation";
import { rows } from "@/lib/platform/runtime/database";
import { moment, onlyApplication, timeView } from "@/lib/platform/vocabulary/fields";
import { measuredEvents, repeating } from "@/lib/release/events/measured-events";
import { type Figure, type Measure, measureNames, measures } from "@/lib/text/formats/measures";

// The dashboard keeps no figures of its own. Its queries over events are under row security, and a chart cannot
// disagree with its list of events.

const period = z.enum(["days", "weeks", "months"]);
const figures = z.record(
  z.enum(measureNames),
  z.object({ events: z.number(), seconds: z.number().nullable() }),
);
const span = z.object({ from: timeView, until: timeView, figures });

/** The starts of 30 days, 13 weeks or 12 months in UTC, and the end of the last, which holds `last`. */
function boundsOf(chosen: z.output<typeof period>, last: Date): Date[] {
  const [year, month, day] = [last.getUTCFullYear(), last.getUTCMonth(), last.getUTCDate()];
  const monday = day - ((last.getUTCDay() + 6) % 7);
  const { count, start } = {
    days: { count: 30, start: (ahead: number) => Date.UTC(year, month, day + ahead) },
    weeks: { count: 13, start: (ahead: number) => Date.UTC(year, month, monday + 7 * ahead) },
    months: { count: 12, start: (ahead: number) => Date.UTC(year, month + ahead, 1) },
  }[chosen];
  return Array.from({ length: count + 1 }, (_, at) => new Date(start(at - count + 1)));
}

type Group = Figure & { bucket: number | null; applicationId: number | null };

export const showDashboard = query({
  name: "dashboard.show",
  summary:
    "Releases, lead time, waiting for approval, failures, undos, waivers and emergency releases: in all, over time and by application.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({
    application: onlyApplication,
    period: period.default("weeks").describe("30 days, 13 weeks or 12 months."),
    ending: moment.optional().describe("A moment in the last of them, in place of now."),
  }),
  output: span.extend({
    period,
    spans: z.array(span),
    /** Those with anything to count. */
    applications: z.array(z.object({ name: z.string(), figures })),
  }),
  async run({ tx }, input) {
    const chosen = input.application && (await findApplication(tx, input.application));
    const bounds = boundsOf(input.period, input.ending ?? new Date());
    const [from, until] = [bounds[0], bounds.at(-1)] as [Date, Date];
    // Compiling these queries, or starting workers for them, would take longer than running them.
    await tx.execute(
      sql`select set_config('jit', 'off', true), set_config('max_parallel_workers_per_gather', '0', true), set_config('work_mem', '32MB', true)`,
    );
    const groups = new Map<Measure, Group[]>();
    for (const measure of measureNames) {
      const figure = measures[measure].isDuration
        ? sql`count(*)::int as events, percentile_cont(0.5) within group (order by seconds) as seconds`
        : sql`count(${repeating.includes(measure) ? sql`distinct id` : sql`*`})::int as events, null as seconds`;
      groups.set(
        measure,
        await rows<Group>(
          tx,
          sql`with measured as materialized (
                select *, width_bucket(at, ${sql.param(bounds)}::timestamptz[]) as bucket from (${measuredEvents(measure, from, until)}) m
                where ${chosen ? sql`application_id = ${chosen.id}` : sql`true`})
              select bucket, application_id as "applicationId", ${figure} from measured
              group by grouping sets ((bucket), (application_id), ())`,
        ),
      );
    }
    const figuresOf = (bucket: number | null, applicationId: number | null): Record<Measure, Figure> =>
      Object.fromEntries(
        [...groups].map(([measure, all]) => [
          measure,
          all.find((group) => group.bucket === bucket && group.applicationId === applicationId) ?? {
            events: 0,
            seconds: null,
          },
        ]),
      ) as Record<Measure, Figure>;
    const named = await tx
      .select({ id: applications.id, name: applications.name })
      .from(applications)
      .orderBy(applications.name);
    return {
      period: input.period,
      from,
      until,
      figures: figuresOf(null, null),
      spans: bounds
        .slice(1)
        .map((end, at) => ({ from: bounds[at] as Date, until: end, figures: figuresOf(at + 1, null) })),
      applications: named
        .map(({ id, name }) => ({ name, figures: figuresOf(null, id) }))
        .filter((each) => Object.values(each.figures).some(({ events }) => events > 0)),
    };
  },
});
