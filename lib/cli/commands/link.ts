import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { withZosFlags, type ZosFlags, zosLocation } from "@/lib/cli/flags/zos-flags";
import { action, examples, repeated, wholeNumber } from "@/lib/cli/sessions/action";
import { facts, purged } from "@/lib/cli/terminal/output";
import { type Layout, layout } from "@/lib/platform/locations/layout";
import { Refusal } from "@/lib/text/refusal";

function describeLink(link: OutputOf<"link.show">): string {
  return facts({
    Application: link.application,
    Status: link.status,
    [link.location.kind === "folder" ? "Folder" : "Location"]: link.shownAs,
    Layout: link.layout === "kept" ? null : link.layout,
    Command: link.command,
    "Translation table": link.translationTable,
    "Step applications": link.stepApplications && (link.stepApplications.join(", ") || "none"),
    "Code page": link.codePage,
    Library: link.library,
    DBID: link.dbid,
    FNR: link.fnr,
    Description: link.description,
    Keywords: link.keywords.join(", "),
  });
}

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
  const link = program.command("link").description("where an application's objects are in a status");
  link
    .command("show <app> <status>")
    .description("show a link and its location")
    .addHelpText("after", examples("link show ORDERS DEVELOPMENT"))
    .action(
      action(async ({ call, print }, application, status) =>
        print(await call("link.show", { application, status }), describeLink),
      ),
    );
  withZosFlags(withDescription(link.command("set <app> <status>")))
    .description("add or change a link")
    .option("--folder <path>", "its location (default: a new folder under the data folder)")
    .option("--git <repository>", "a git repository, by its path or address, in place of a folder")
    .option("--branch <name>", "the branch of that repository (default: main)")
    .option("--git-folder <path>", "a folder within that branch (default: its top)")
    .addOption(
      new Option(
        "--layout <layout>",
        "each file at its version's path, or a Natural library with SRC, GP and RES",
      ).choices(layout.options),
    )
    .option("--command <name>", "run this command of config.json after each deploy and undo")
    .option("--no-command", "run none")
    .option("--translation <table>", "translate its DDMs by this file translation table")
    .option("--no-translation", "translate nothing")
    .option(
      "--step <app>",
      "a step application for this status, in place of the application's; repeat it for each",
      repeated,
    )
    .addOption(
      new Option("--no-steps", "search no step application in this status").conflicts([
        "step",
        "inheritSteps",
      ]),
    )
    .addOption(
      new Option("--inherit-steps", "search the application's step applications again").conflicts("step"),
    )
    .option("--encoding <code page>", "the code page of its files, where the bytes cannot tell")
    .option("--library <name>", "its Natural library")
    .option("--dbid <number>", "the database of its system file", wholeNumber)
    .option("--fnr <number>", "the number of its system file", wholeNumber)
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

  link
    .command("copy <app> <status> <new-status>")
    .description("add a link like another, with a new folder")
    .option("--app <app>", "for this application, in place of the same one")
    .action(
      action<{ app?: string }>(async ({ call, options, print }, application, status, toStatus) =>
        print(
          await call("link.copy", { application, status, toApplication: options.app, toStatus }),
          describeLink,
        ),
      ),
    );
  link
    .command("purge <app> <status>")
    .description("remove a link whose status holds nothing, with its paths; its folder stays")
    .action(
      action(async ({ call, print }, application, status) =>
        print(await call("link.purge", { application, status }), (gone) =>
          purged({ name: `${gone.application} in ${gone.status}` }),
        ),
      ),
    );
}
