import type { Command } from "commander";
import { loadSample } from "@/lib/assembly/wiring/load-sample";
import { action, examples, localAction, repeated } from "@/lib/cli/sessions/action";
import { sections, table, tell } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";
import { lacksType } from "@/lib/text/formats/skip-reasons";

interface ImportFlags {
  app?: string;
  encoding?: string;
  checkout: boolean;
  exclude?: string[];
  skipDuplicates?: boolean;
}

export function addImportCommands(program: Command): void {
  program
    .command("import <source>")
    .description(
      "take a folder, zip, SYSTRANS work file or package under control, with the usual statuses and paths",
    )
    .option("--app <name>", "make one application of this name, in place of one per Natural library")
    .option("--encoding <code page>", "the code page, where the bytes cannot tell (such as ibm-1141)")
    .option("--no-checkout", "leave DEVELOPMENT empty")
    .option("--exclude <path>", "leave out a path or glob pattern; may be repeated", repeated)
    .option("--skip-duplicates", "leave out differing files that claim one name, in place of stopping")
    .addHelpText(
      "after",
      examples("import ./NaturalCruise", "import billing.zip --app BILLING --encoding ibm-1047"),
    )
    .action(
      action<ImportFlags>(async ({ call, options: { app, checkout, ...options }, print }, source) => {
        const result = await call("import.path", {
          ...options,
          source,
          application: app,
          checkOut: checkout,
        });
        result.warnings.forEach(tell);
        if (result.skipped.some(lacksType))
          tell('Files of another kind can be released too: see "paceline foreign-type add".');
        print(result, ({ applications, skipped }) =>
          sections(
            skipped.length > 0 &&
              table(skipped, { SKIPPED: (file) => file.path, BECAUSE: (file) => file.reason }, ""),
            applications
              .map(
                ({ name, objects, event }) =>
                  `${name}: ${counted(objects, "object")} under control, by event ${event}.`,
              )
              .join("\n"),
          ),
        );
      }),
    );

  program
    .command("sample")
    .description("load the sample application ORDERS, with some history")
    .action(
      localAction(async ({ runtime, actor, print }) => {
        print(
          await loadSample(runtime, actor),
          ({ application }) => `${application} is loaded. Try: paceline application show ${application}`,
        );
      }),
    );
}
