import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { withZosFlags, type ZosFlags, zosLocation } from "@/lib/cli/flags/zos-flags";
import { action, examples, repeated, wholeNumber } from "@/lib/cli/sessions/action";
import { describeLink } from "@/lib/estate/applications/link-view";
import { setLink } from "@/lib/estate/applications/set-link";
import { type Layout, layout } from "@/lib/platform/locations/layout";
import { Refusal } from "@/lib/text/refusal";

interface LinkFlags extends DescriptionFlags, ZosFlags {
  folder?: string;
  git?: string;
  branch?: string;
  gitFolder?: string;
  layout?: Layout;
  command?: string | false;
  translation?: string | false;
  step?: string[];
  steps: boolean;
  inheritSteps?: boolean;
  encoding?: string;
  library?: string;
  dbid?: number;
  fnr?: number;
}

function gitLocation({ git, branch, gitFolder }: LinkFlags): InputOf<"link.set">["location"] {
  if (git)
    return { kind: "git", repository: git.includes(":") ? git : resolve(git), branch, folder: gitFolder };
  if ((git ?? branch ?? gitFolder) === undefined) return undefined;
  throw new Refusal(
    "invalid",
    "option-needs-another",
    "A git location needs its repository. Give it with --git.",
  );
}

export function addLinkCommands(program: Command): void {
  const link = groupOf(program, "link");
  withZosFlags(withDescription(link.command("set <app> <status>")))
    .description("add or change a link")
    .option("--folder <path>", "its location (default: a new folder under the data folder)")
    .option("--git <repository>", "a git repository, by its path or address, in place of a folder")
    .option("--branch <name>", "the branch of that repository (default: main)")
    .option("--git-folder <path>", "a folder within that branch (default: its top)")
    .addOption(new Option("--layout <layout>", helpOf(setLink.input, "layout")).choices(layout.options))
    .option("--command <name>", helpOf(setLink.input, "command"))
    .option("--no-command", "run none")
    .option("--translation <table>", helpOf(setLink.input, "translationTable"))
    .option("--no-translation", "translate nothing")
    .option("--step <app>", helpOf(setLink.input, "stepApplications"), repeated)
    .addOption(
      new Option("--no-steps", "search no step application in this status").conflicts([
        "step",
        "inheritSteps",
      ]),
    )
    .addOption(
      new Option("--inherit-steps", "search the application's step applications again").conflicts("step"),
    )
    .option("--encoding <code page>", helpOf(setLink.input, "codePage"))
    .option("--library <name>", helpOf(setLink.input, "library"))
    .option("--dbid <number>", helpOf(setLink.input, "dbid"), wholeNumber)
    .option("--fnr <number>", helpOf(setLink.input, "fnr"), wholeNumber)
    .addHelpText(
      "after",
      examples(
        "link set ORDERS PRODUCTION --folder /srv/orders",
        "link set ORDERS TEST --git git@example.com:bank/orders.git --branch test",
        "link set ORDERS PRODUCTION --host MAINFRAME --data-set 3COS=PROD.ORDERS.COBOL",
        "link set ORDERS PRODUCTION --folder /opt/fuser/ORDERS --layout system-file --command ftouch",
      ),
    )
    .action(
      action<LinkFlags>(async ({ call, options, print }, application, status) => {
        const { folder, command, translation, layout, library, dbid, fnr, description } = options;
        const saved = await call("link.set", {
          ...{ application, status, layout, library, dbid, fnr, description },
          folder: folder && resolve(folder),
          location: zosLocation(options) ?? gitLocation(options),
          command: command === false ? null : command,
          translationTable: translation === false ? null : translation,
          stepApplications: options.inheritSteps ? null : options.steps ? options.step : [],
          codePage: options.encoding,
          keywords: options.keyword,
        });
        print(saved, describeLink);
      }),
    );
}
