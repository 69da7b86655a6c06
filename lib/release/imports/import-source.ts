import { eq, inArray } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { adoptCodePage } from "@/lib/estate/applications/adopt-code-page";
import { MOST_STEP_APPLICATIONS } from "@/lib/estate/applications/create-application";
import type { Application } from "@/lib/estate/applications/find";
import { type Event, report as addToReport } from "@/lib/estate/event-records/event";
import { loadSources } from "@/lib/estate/objects/load-sources";
import { ScanQueue } from "@/lib/estate/objects/scan-queue";
import { deferIndexing } from "@/lib/estate/objects/scan-store";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import { helpWith } from "@/lib/platform/contents/threads";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import { settleManyRows } from "@/lib/platform/runtime/database";
import { filledLists, stages, statusOf } from "@/lib/text/formats/import-stages";
import { listSome, Refusal } from "@/lib/text/refusal";
import { adoptStatuses, layoutWarnings, planCopies, requireAdoptable } from "./adopt-statuses";
import { bindPast } from "./bind-past";
import { checkOut } from "./check-out";
import { codePageWarnings } from "./code-page-warnings";
import { type ImportOptions, type Place, skippedFiles } from "./import-options";
import { completeIncorporation, incorporate, type Incorporated } from "./incorporate";
import type { Opener } from "./open-place";
import type { Pedigree } from "./pedigree";
import { dateEarlier, readEarlier } from "./read-earlier";
import {
  countFiles,
  describeSetApart,
  type FoundApplication,
  readEstate,
  requireNoClash,
  requireRelated,
  type Surveyed,
  surveyStages,
} from "./read-estate";
import { type History, openHistory, readHistory } from "./read-history";
import { Intake } from "./read-objects";
import { importReport, type ImportReport, relateStages, startPedigrees } from "./relate-stages";
import { requireNewApplication, setUpApplication } from "./set-up-application";

export const importResult = z.object({
  applications: z.array(
    z.object({
      name: z.string(),
      objects: z.number(),
      event: z.string(),
      stepApplications: z.array(z.string()),
      versions: z.number(),
      /** What each status was found to hold, and the event that records it. */
      statuses: z.array(
        z.object({ status: z.string(), objects: z.number(), event: z.string(), inPlace: z.boolean() }),
      ),
      report: importReport,
    }),
  ),
  /** How many commits or earlier folders were read, and how many versions they gave. */
  history: z.object({ states: z.number(), versions: z.number() }).nullable(),
  skipped: skippedFiles,
  warnings: z.array(z.string()),
});
type ImportResult = z.output<typeof importResult>;

interface Prepared extends Awaited<ReturnType<typeof setUpApplication>> {
  found: FoundApplication;
  /** Only where a history has filled them. */
  byKey?: Map<string, Pedigree>;
}

/** One transaction takes every application of the source, or none. */
export async function importSource(
  context: ChangeContext,
  opener: Opener,
  options: ImportOptions & { source: Place },
): Promise<ImportResult> {
  const { tx } = context;
  const { surveyed, history, series } = await openEstate(opener, options);
  const [development] = surveyed;
  await lockUntilCommit(tx, "folders");
  const sortIndexes = await deferIndexing(tx);
  for (const { name } of surveyed.flatMap(({ plan }) => plan.applications))
    await requireNewApplication(context, name);

  const count = countFiles(surveyed);
  const intake = new Intake(tx, new ScanQueue(tx, count + (history?.commits.length ?? 0)));
  const estate = await readEstate(opener, surveyed, intake);
  requireNoClash(estate, surveyed, options.skipDuplicates);
  requireRelated(estate, surveyed);
  const { skipped, warnings } = estate;
  const result: ImportResult = { applications: [], history: null, skipped, warnings };
  // A history is read for all applications at once. Without one, only one application's pedigrees are in memory at a time.
  const all = (history || series.length > 0 ? estate.applications : []).map((found) => {
    const byKey = startPedigrees(found);
    return { found, byKey, pedigrees: [...byKey.values()] };
  });
  if (history)
    result.history = {
      states: history.commits.length,
      versions: await readHistory(opener, history, all, intake),
    };
  if (series.length > 0) {
    const earlier = await readEarlier(opener, series, development.plan, options, all, intake);
    result.history = { states: series.length, versions: earlier.versions };
    warnings.push(...earlier.warnings);
  }

  intake.end();

  opener.progress.start("Making the versions");
  const prepared: Prepared[] = [];
  for (const [at, found] of estate.applications.entries()) {
    if (found.setApart) await requireNewApplication(context, found.name);
    prepared.push({
      found,
      byKey: all[at]?.byKey,
      ...(await setUpApplication(context, found, options.encoding)),
    });
  }
  const { inPlace } = options;
  const copied = stages.filter(
    (stage) => !inPlace.includes(stage) && (stage !== "development" || options.checkOut),
  );
  const events: Event[] = [];
  const withPast: Incorporated[] = [];
  const writing: Promise<void>[] = [];
  // In a function of its own, an application's pedigrees and versions are freed before the cross-reference is made.
  const takeIn = async ({
    found,
    byKey = startPedigrees(found),
    application,
    folder,
  }: Prepared): Promise<void> => {
    const pedigrees = [...byKey.values()];
    warnings.push(...describeSetApart(found), ...(await adoptStatuses(context, application, found, inPlace)));
    const steps = await linkStepApplications(context, found, warnings);
    application.stepApplicationIds = steps.map(({ id }) => id);
    const { report } = await relateStages(found, pedigrees, (revisions) => loadSources(tx, revisions));
    writing.push(checkOut(folder, planCopies(found, pedigrees, copied)));
    // Its error is thrown below.
    writing.at(-1)?.catch(() => {});
    const how = inPlace.includes("development") ? "in-place" : options.checkOut ? "copied" : "empty";
    const made = await incorporate(context, application, found, pedigrees, how);
    events.push(...Object.values(made.events));
    if (made.versions.size > pedigrees.length) withPast.push(made);
    result.applications.push({
      ...(await summarize(context, made, report, options)),
      stepApplications: steps.map(({ name }) => name),
    });
    const objects = pedigrees.flatMap(
      ({ found: each }) => each.development ?? each.test ?? each.production ?? [],
    );
    await adoptCodePage(tx, application, objects);
    warnings.push(
      ...layoutWarnings(found, pedigrees, inPlace),
      ...codePageWarnings(found.name, objects, options.encoding),
    );
  };
  try {
    for (const each of prepared) await takeIn(each);
    opener.progress.start("Working out the cross-reference");
    const outlines = await intake.scanning.finish();
    for (const event of events) await completeIncorporation(context, event, outlines);
    await bindPast(tx, withPast, outlines);
    await sortIndexes();
    opener.progress.start("Writing the files");
    await helpWith(Promise.all(writing));
  } finally {
    // After a failure, the folders are removed only once nothing writes to them.
    await Promise.allSettled(writing);
  }
  const rows = count + (result.history?.versions ?? 0);
  context.afterwards(async (outcome) =>
    outcome === "committed" ? settleManyRows(context.apart, rows) : undefined,
  );

  context.audit({
    action: "import.completed",
    subject: development.source.shownAs,
    details: {
      applications: result.applications.map(({ report: _, ...application }) => application),
      skipped: result.skipped.length,
      history: result.history ?? undefined,
      commit: development.source.commit?.id,
      eventNumber: options.eventNumber,
    },
  });
  return result;
}

/** Opens and lists everything, and refuses what can be refused without reading a source. */
export async function openEstate(
  opener: Opener,
  options: ImportOptions & { source: Place },
): Promise<{
  surveyed: [Surveyed, ...Surveyed[]];
  history?: History;
  series: ReturnType<typeof dateEarlier>;
}> {
  if (options.history && options.earlier.length > 0)
    throw new Refusal(
      "invalid",
      "conflicting-options",
      "A history comes from commits or from earlier folders, not from both.",
      "earlier",
    );
  const series = dateEarlier(options.earlier);
  const surveyed = await surveyStages(opener, options);
  requireAdoptable(surveyed, options.inPlace);
  return {
    surveyed,
    series,
    history: options.history ? await openHistory(opener, surveyed[0].source) : undefined,
  };
}

/** The report also goes into that of the application's last event, where it can be read again. */
async function summarize(
  { tx }: ChangeContext,
  { application, events, pedigrees, versions }: Incorporated,
  lists: ImportReport,
  { inPlace, eventNumber }: ImportOptions,
): Promise<Omit<ImportResult["applications"][number], "stepApplications">> {
  const last = Object.values(events).at(-1) as Event;
  const lines = filledLists(lists).flatMap(({ title, items }) =>
    items.map(({ name, type, note }) => `${title}: ${name},${type}${note && ` (${note})`}.`),
  );
  await addToReport(tx, last, "info", lines);
  if (eventNumber !== undefined)
    await tx.update(applications).set({ eventNumber }).where(eq(applications.id, application.id));
  const statuses = stages.flatMap((stage) => {
    const event = events[stage];
    return event
      ? {
          status: statusOf(stage),
          objects: event.objectCount,
          event: event.name,
          inPlace: inPlace.includes(stage),
        }
      : [];
  });
  return {
    name: application.name,
    objects: pedigrees.length,
    event: last.name,
    versions: versions.size,
    statuses,
    report: lists,
  };
}

async function linkStepApplications(
  { tx }: ChangeContext,
  { name, stepApplications }: FoundApplication,
  warnings: string[],
): Promise<Application[]> {
  const known = await tx.select().from(applications).where(inArray(applications.name, stepApplications));
  const steps = stepApplications
    .flatMap((step) => known.find((application) => application.name === step) ?? [])
    .slice(0, MOST_STEP_APPLICATIONS);
  const lacking = stepApplications.filter((step) => !steps.some((application) => application.name === step));
  if (lacking.length > 0) {
    warnings.push(
      `${name} has steplibs that are not under control, or are past the first ${MOST_STEP_APPLICATIONS}, and so are not its step applications: ${listSome(lacking)}.`,
    );
  }
  await tx
    .update(applications)
    .set({ stepApplicationIds: steps.map(({ id }) => id) })
    .where(eq(applications.name, name));
  return steps;
}
