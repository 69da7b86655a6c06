import type { Command } from "commander";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { action, examples } from "@/lib/cli/sessions/action";
import { purged, table, tell } from "@/lib/cli/terminal/output";
import { describeMoment } from "@/lib/estate/event-records/local-time";
import { listSome } from "@/lib/text/refusal";

function freezeTable(all: OutputOf<"freeze.list">): string {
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

export function addFreezeCommands(program: Command): void {
  const freeze = program.command("freeze").description("times in which production may not change");
  freeze
    .command("list [app]")
    .description("list freeze windows")
    .action(
      action(async ({ call, print }, application) =>
        print(await call("freeze.list", { application }), freezeTable),
      ),
    );
  freeze
    .command("add <name> <from> <until>")
    .description("add a window in which only an emergency release or an undo changes production")
    .requiredOption("--reason <text>", "what those who are stopped will read")
    .option("--time-zone <zone>", "the zone of both times (default: this machine's)")
    .option("--app <name>", "for this application alone")
    .option("--status <status>", "for this test or production status alone")
    .option("--weekly", "it comes again every week")
    .addHelpText(
      "after",
      examples(
        "freeze add YEAR-END '2027-12-24' '2028-01-04 06:00' --time-zone Europe/Berlin --reason 'Annual accounts'",
      ),
    )
    .action(
      action<{ reason: string; timeZone?: string; app?: string; status?: string; weekly?: boolean }>(
        async ({ call, options: { app, ...options }, print }, name, from, until) => {
          const added = await call("freeze.add", { ...options, freeze: name, application: app, from, until });
          print(added, () => freezeTable([added]));
          if (added.blocks.length > 0)
            tell(`A freeze will stop what is scheduled: ${listSome(added.blocks)}.`);
        },
      ),
    );
  freeze
    .command("purge <name>")
    .description("lift a freeze")
    .action(
      action(async ({ call, print }, name) => print(await call("freeze.purge", { freeze: name }), purged)),
    );
}
