import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples } from "@/lib/cli/sessions/action";
import { readInput } from "@/lib/cli/terminal/read-input";
import { auditCsv, type AuditFilter } from "@/lib/kernel/audit/audit-csv";
import { auditFilter } from "@/lib/kernel/audit/list-audit";
import { counted } from "@/lib/text/formats/counted";
import { sections } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

type FilterFlags = Partial<Record<"app" | "by" | "action" | "details" | "from" | "until", string>>;

function withFilters(command: Command): Command {
  return command
    .option("--app <name>", helpOf(auditFilter, "application"))
    .option("--by <user>", helpOf(auditFilter, "user"))
    .option("--action <action>", helpOf(auditFilter, "action"))
    .option("--details <text>", helpOf(auditFilter, "details"))
    .option("--from <time>", helpOf(auditFilter, "from"))
    .option("--until <time>", helpOf(auditFilter, "until"));
}

function filterOf({ app, by, ...flags }: FilterFlags, search: string | undefined): AuditFilter {
  return { ...flags, application: app, user: by, search };
}

export function addAuditCommands(program: Command): void {
  const audit = groupOf(program, "audit");

  withFilters(audit.command("export [search]"))
    .description("print audit records as CSV, newest first")
    .addHelpText("after", examples("audit export --app ORDERS --from 2026-01-01 > audit.csv"))
    .action(
      action<FilterFlags>(async ({ call, options, json }, search) => {
        if (json)
          throw new Refusal(
            "invalid",
            "conflicting-options",
            'An export is CSV. For JSON, use "paceline audit list --json".',
          );
        await pipeline(await auditCsv(call, filterOf(options, search)), process.stdout, { end: false });
      }),
    );

  audit
    .command("head")
    .description('print the end of the chain, to keep elsewhere for "verify --head"')
    .addHelpText("after", examples("audit head > head.txt", "verify --head head.txt"))
    .action(
      action(async ({ call, print }) => {
        const { head, ...record } = await call("audit.head", {});
        if (head === null)
          throw new Refusal(
            "not-found",
            "audit-trail-empty",
            "The audit trail is empty, so it has no head yet.",
          );
        print({ head, ...record }, () => head);
      }),
    );

  program
    .command("verify")
    .description("check contents, the audit chain, and every test and production location")
    .option("--head <head>", 'what "audit head" printed earlier, or a file that holds it')
    .action(
      action<{ head?: string }>(async ({ call, options, print, interrupted, finish }) => {
        const isFile = options.head !== undefined && !/^(\d+:)?[0-9a-f]{64}$/i.test(options.head);
        const head = isFile ? await readInput(options.head ?? "") : options.head;
        // Postgres may take a moment to see that a killed runner has gone, and until then nobody could resume it.
        for (const event of interrupted.keys()) await finish(event);
        const result = await call("system.verify", { head });
        const { contents, auditRecords, events, locations } = result.checked;
        print(result, ({ ok, faults, lastAuditHash }) =>
          sections(
            faults.map(({ message }) => message).join("\n"),
            `Checked ${counted(contents, "content")}, ${counted(auditRecords, "audit record")}, ${counted(events, "event")} and ${counted(locations, "location")}.${ok ? " All is whole." : ""}`,
            ok && head !== undefined && "The trail up to the given head is as it was.",
            result.notes.join("\n"),
            lastAuditHash !== null && `The audit trail ends with the hash ${lastAuditHash}.`,
          ),
        );
        if (!result.ok)
          throw new Refusal(
            "conflict",
            "verify-found-faults",
            `Verify found ${counted(result.faults.length, "fault")}. The first: ${result.faults[0]?.message}`,
          );
      }),
    );
}
