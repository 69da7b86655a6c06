import type { Command } from "commander";
import { scanPaths } from "@/lib/assembly/commands/scan-paths";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { type EventFlags, optionsFromFlags, withEventFlags } from "@/lib/cli/flags/event-flags";
import { action, examples } from "@/lib/cli/sessions/action";
import { sections } from "@/lib/text/formats/printing";

type Flags = EventFlags &
  Pick<InputOf<"path.scan">, "fromType" | "toType"> & { apply?: boolean; havingJob?: string };

export function addPathScan(path: Command): void {
  withEventFlags(path.command("scan [app] [from] [to]"))
    .alias("list")
    .description(
      "SCANPATH: check the paths within these ranges, and show what event options would do as their defaults",
    )
    .option("--from-type <type>", "only from statuses of this type")
    .option("--to-type <type>", "only to statuses of this type")
    .option("--having-job <name>", "only paths whose default job is this one")
    .option("--apply", "make the changes, in place of only showing them")
    .addHelpText(
      "after",
      examples(
        "path scan 'ORD*' --to-type production --expand C --apply",
        "path scan --having-job OLD --job NEW",
      ),
    )
    .action(
      action<Flags>(async ({ call, options, print }, application, from, to) => {
        const { fromType, toType, apply = false } = options;
        const { paths, state, output } = await scanPaths(
          call,
          {
            application,
            from,
            to,
            fromType,
            toType,
            having: { job: options.havingJob },
            defaults: optionsFromFlags(options),
          },
          apply,
        );
        print(paths, () => sections(output.join("\n"), `${state}.`));
      }),
    );
}
