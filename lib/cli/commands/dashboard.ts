import { type Command, Option } from "commander";
import { showDashboard } from "@/lib/admin/dashboard/show-dashboard";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples } from "@/lib/cli/sessions/action";
import { type Figure, formatFigure, type Measure, measureNames, measures } from "@/lib/text/formats/measures";
import { facts, sections, table } from "@/lib/text/formats/printing";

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
      new Option("--period <period>", helpOf(showDashboard.input, "period")).choices([
        "days",
        "weeks",
        "months",
      ]),
    )
    .option("--ending <time>", helpOf(showDashboard.input, "ending"))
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
}
