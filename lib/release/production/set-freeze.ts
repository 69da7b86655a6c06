import { eq, isNull, or, type SQL } from "drizzle-orm";
import * as z from "zod";
import { applications, statuses } from "@/db/applications";
import { freezes } from "@/db/production";
import { findApplication, findStatus } from "@/lib/estate/applications/find";
import {
  clockTime,
  describeMoment,
  inZone,
  momentIn,
  serverTimeZone,
  timeZone,
} from "@/lib/estate/event-records/local-time";
import { scheduledEvents } from "@/lib/estate/event-records/scheduled-events";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import { type Database, only } from "@/lib/platform/runtime/database";
import { entityName, reason, stampsView, timeView } from "@/lib/platform/vocabulary/fields";
import { isDeployed } from "@/lib/platform/vocabulary/status-types";
import { freezeFault, windowAt } from "@/lib/release/steps/freeze";
import { purged, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

const freezeView = z.object({
  name: z.string(),
  /** Null is every application, and every production status. */
  application: z.string().nullable(),
  status: z.string().nullable(),
  /** The window that is open now, else the next, else the last. */
  from: timeView,
  until: timeView,
  state: z.enum(["ahead", "in-force", "over"]),
  timeZone: z.string(),
  weekly: z.boolean(),
  reason: z.string(),
  ...stampsView,
});

async function viewFreezes(db: Database, where: SQL | undefined): Promise<z.input<typeof freezeView>[]> {
  const found = await db
    .select({ freeze: freezes, application: applications.name, status: statuses.name })
    .from(freezes)
    .leftJoin(applications, eq(applications.id, freezes.applicationId))
    .leftJoin(statuses, eq(statuses.id, freezes.statusId))
    .where(where)
    .orderBy(freezes.startsAt, freezes.name);
  const now = new Date();
  return found.map(({ freeze, ...names }) => {
    const window = windowAt(freeze, now);
    const state = !window ? "over" : window.from > now ? "ahead" : "in-force";
    return { ...freeze, ...names, from: freeze.startsAt, until: freeze.endsAt, ...window, state };
  });
}

export function freezeTable(all: z.output<typeof freezeView>[]): string {
  return table(
    all,
    {
      FREEZE: (f) => f.name,
      STATE: (f) => f.state,
      APPLICATION: (f) => f.application ?? "all",
      STATUS: (f) => f.status ?? "production",
      FROM: (f) => describeMoment(f.from, f.timeZone),
      UNTIL: (f) => `${describeMoment(f.until, f.timeZone)}${f.weekly ? ", weekly" : ""}`,
      REASON: (f) => f.reason,
    },
    "No freezes.",
  );
}

export const listFreezes = query({
  name: "freeze.list",
  summary: "Freeze windows: all, or those that bear on an application.",
  right: "sign-in",
  access: { kind: "none" },
  input: z.object({
    application: entityName.optional().describe("Only the freezes that bear on this application."),
  }),
  output: z.array(freezeView),
  command: {
    words: "freeze list",
    arguments: { application: "[app]" },
    print: freezeTable,
  },
  async run({ tx }, { application }) {
    const own = application && eq(freezes.applicationId, (await findApplication(tx, application)).id);
    return viewFreezes(tx, own ? or(own, isNull(freezes.applicationId)) : undefined);
  },
});

export const addFreeze = operation({
  name: "freeze.add",
  summary:
    "Add a window in which only an emergency release or an undo changes production, or one named status.",
  right: "administer",
  access: { kind: "none", targets: ({ application, status }) => ({ application, status }) },
  input: z.object({
    freeze: entityName.describe("The freeze's name."),
    application: entityName.optional().describe("For this application alone."),
    status: entityName.optional().describe("For this test or production status alone."),
    from: clockTime.describe("When it starts, such as 2027-12-24 18:00."),
    until: clockTime.describe("When it ends."),
    timeZone: timeZone
      .optional()
      .describe("The zone of both times, such as Europe/Berlin. Without it, the server's."),
    weekly: z.boolean().default(false).describe("It comes again every week."),
    reason: reason.describe("What those who are stopped will read."),
  }),
  /** `blocks` are the scheduled events that a freeze would now stop. */
  output: freezeView.extend({ blocks: z.array(z.string()) }),
  async run({ tx, user, audit }, { freeze: name, timeZone = serverTimeZone(), weekly, reason, ...input }) {
    if (await tx.$count(freezes, eq(freezes.name, name)))
      throw new Refusal(
        "conflict",
        "name-taken",
        `There is a freeze ${name} already. Choose another name.`,
        "freeze",
      );
    const [startsAt, endsAt] = [
      momentIn(timeZone, input.from, "from"),
      momentIn(timeZone, input.until, "until"),
    ];
    if (endsAt <= startsAt)
      throw new Refusal("invalid", "freeze-ends-too-early", "A freeze must end after it starts.", "until");
    if (weekly && inZone(startsAt, timeZone).add({ weeks: 1 }).epochMilliseconds <= endsAt.getTime())
      throw new Refusal(
        "invalid",
        "freeze-too-long",
        "A weekly freeze must be shorter than a week, or it would never end.",
        "until",
      );
    const status = input.status ? await findStatus(tx, input.status) : undefined;
    if (status && !isDeployed(status.type))
      throw new Refusal(
        "invalid",
        "wrong-status-type",
        `${status.name} cannot be frozen: only a test or production status can.`,
        "status",
      );
    const application = input.application ? await findApplication(tx, input.application) : undefined;

    const window = { startsAt, endsAt, timeZone, weekly, reason };
    await tx
      .insert(freezes)
      .values({ ...window, name, applicationId: application?.id, statusId: status?.id, addedBy: user.name });
    const details = {
      from: startsAt.toISOString(),
      until: endsAt.toISOString(),
      timeZone,
      weekly,
      reason,
      status: status?.name,
    };
    audit({ action: "freeze.added", subject: name, application: application?.name, details });
    const blocks: string[] = [];
    for (const { event, schedule } of await scheduledEvents(tx))
      if (await freezeFault(tx, event, new Date(schedule.at))) blocks.push(event.name);
    return { ...only(await viewFreezes(tx, eq(freezes.name, name))), blocks };
  },
});

export const purgeFreeze = operation({
  name: "freeze.purge",
  summary: "Lift a freeze.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({ freeze: entityName.describe("The freeze's name.") }),
  output: freezeView,
  command: {
    words: "freeze purge",
    arguments: { freeze: "<name>" },
    print: purged,
  },
  async run({ tx, audit }, { freeze: name }) {
    const [freeze] = await viewFreezes(tx, eq(freezes.name, name));
    if (!freeze)
      throw new Refusal(
        "not-found",
        "no-freeze",
        `There is no freeze ${name}. Check the name against the list.`,
        "freeze",
      );
    await tx.delete(freezes).where(eq(freezes.name, name));
    audit({
      action: "freeze.purged",
      subject: name,
      application: freeze.application ?? undefined,
      details: { state: freeze.state },
    });
    return freeze;
  },
});
