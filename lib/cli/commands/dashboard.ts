import { type Command, Option } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { action, examples } from "@/lib/cli/sessions/action";
import { facts, sections, shortTime, table } from "@/lib/cli/terminal/output";
import {
  type Figure,
  formatBytes,
  formatFigure,
  type Measure,
  measureNames,
  measures,
} from "@/lib/text/formats/measures";

const headings: Record<Measure, string> = {
  releases: "PRODUCTION",
  testReleases: "TEST",
  leadTime: "LEAD TIME",
  approvalWait: "APPROVAL",
  failures: "FAILURES",
  undos: "UNDOS",
  waivers: "WAIVERS",
  emergencies: "EMERGENCIES",
};

function figureTable(first: string, rows: { name: string; figures: Record<Measure, Figure> }[]): string {
  const columns = measureNames.map((measure) => [
    headings[measure],
    (row: (typeof rows)[number]) => formatFigure(measure, row.figures[measure]),
  ]);
  return table(
    rows,
    { [first]: (row) => row.name, ...Object.fromEntries(columns) } as Parameters<
      typeof table<(typeof rows)[number]>
    >[1],
    "",
  );
}

export function addDashboardCommands(program: Command): void {
  program
    .command("dashboard [application]")
    .description(
      "releases, lead time, waiting, failures, undos, waivers and emergencies; locks, the queue and drift",
    )
    .addOption(
      new Option("--period <period>", "30 days, 13 weeks (default) or 12 months").choices([
        "days",
        "weeks",
        "months",
      ]),
    )
    .option("--ending <time>", "a moment in the last of them, in place of now")
    .addHelpText("after", examples("dashboard ORDERS --period months"))
    .action(
      action<Pick<InputOf<"dashboard.show">, "period" | "ending">>(
        async ({ call, print, options }, application) => {
          const shown = await call("dashboard.show", { application, ...options });
          print(
            { ...shown, standing: await call("dashboard.standing", {}) },
            ({ figures, spans, applications, standing }) =>
              sections(
                facts(
                  Object.fromEntries(
                    measureNames.map((measure) => [
                      measures[measure].title,
                      formatFigure(measure, figures[measure]),
                    ]),
                  ),
                ),
                figureTable(
                  "FROM",
                  spans.map((span) => ({ ...span, name: span.from.slice(0, 10) })),
                ),
                figureTable("APPLICATION", applications),
                facts({
                  Locks: standing.locks,
                  "Events queued or running": standing.queued,
                  "Events scheduled": standing.scheduled,
                  "Jobs unfinished": standing.jobRuns,
                  "Links with drift": `${standing.driftedLinks} of ${standing.checkedLinks} checked`,
                }),
              ),
          );
        },
      ),
    );

  program
    .command("control")
    .description("control information: versions, storage and the last verify")
    .action(
      action(async ({ call, print }) =>
        print(await call("system.control", {}), ({ lastVerify, ...held }) =>
          facts({
            Paceline: held.version,
            Node: held.node,
            Postgres: held.postgres,
            "Data folder": held.home,
            "In use since": shortTime(held.inUseSince),
            Applications: held.applications,
            "Audit records": held.auditRecords,
            Database: `${held.database}, ${formatBytes(held.databaseSize)}`,
            Contents: formatBytes(held.contentsSize),
            "Audit trail": formatBytes(held.auditSize),
            "Free space": held.freeSpace === null ? null : formatBytes(held.freeSpace),
            "Last verify": lastVerify
              ? `${shortTime(lastVerify.at)} by ${lastVerify.username}, faults: ${lastVerify.faults}`
              : "never",
          }),
        ),
      ),
    );

  program
    .command("locks")
    .description("who holds which application since when, and what release, reset and undo would do")
    .action(
      action(async ({ call, print }) =>
        print(
          await call("lock.list", {}),
          (locks) =>
            sections(
              ...locks.map((lock) =>
                facts({
                  [lock.application]: `${lock.name} (${lock.from} → ${lock.to})`,
                  "Held by": `${lock.holder} since ${shortTime(lock.since)}`,
                  Progress: lock.progress,
                  Failure: lock.failure,
                  ...Object.fromEntries(
                    (["release", "reset", "undo"] as const).map((verb) => [
                      `event ${verb}`,
                      `${lock[verb].possible ? "" : "Not possible. "}${lock[verb].text}`,
                    ]),
                  ),
                }),
              ),
            ) || "Nothing is locked.",
        ),
      ),
    );
}
