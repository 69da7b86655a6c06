import { Argument, type Command, Option } from "commander";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { type DictionaryFlags, whereFrom, withDictionaryFlags } from "@/lib/cli/flags/dictionary-flags";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { activeRetrieval, activeSubjects } from "@/lib/dictionary/implementation/active-retrieval";
import { activeStates } from "@/lib/dictionary/implementation/comparison";
import { xrefModes } from "@/lib/dictionary/implementation/xref-mode";
import { sections, table } from "@/lib/text/formats/printing";
import { listSome } from "@/lib/text/refusal";

type Flags = DictionaryFlags & { from?: string };
type Active = InputOf<"dictionary.active">;

function printEntryPoints(shown: OutputOf<"dictionary.entryPoints">): string {
  const { name, implementation: code, entryPoints, differences } = shown;
  return sections(
    code ? `${name} is ${code.name} (${code.type}) in ${code.application}.` : `${name} is not implemented.`,
    table(
      entryPoints,
      {
        "ENTRY POINT": (each) => each.name,
        MARK: (each) => each.mark,
        DOCUMENTED: (each) => (each.documented ? "yes" : "no"),
      },
      "It has no entry points.",
    ),
    differences.join("\n"),
  );
}

function printActive({ items, counts }: OutputOf<"dictionary.active">): string {
  return sections(
    table(
      items,
      {
        NAME: (each) => each.name,
        STATE: (each) => each.state,
        APPLICATION: (each) => each.library,
        TYPE: (each) => each.member?.type,
        DETAILS: ({ details, users }) =>
          [...details, ...(users.length > 0 ? [`Used by ${listSome(users)}.`] : [])].join(" "),
      },
      "",
    ),
    `${activeStates.map((state) => `${state} ${counts[state]}`).join(", ")}.`,
  );
}

export function addProgramCommands(dictionary: Command): void {
  const command = (usage: string, description: string): Command =>
    withDictionaryFlags(dictionary.command(usage).description(description)).option(
      "--from <status>",
      helpOf(activeRetrieval.input, "libraryStatus"),
    );

  command("entry-points <program>", "mark a program's entry points active or unused")
    .addOption(new Option("--active", "document those that the code has").conflicts("update"))
    .option("--update", "do that, and drop the unused ones")
    .action(
      action<Flags & { active?: boolean; update?: boolean }>(async ({ call, options, print }, name) => {
        const asked = { ...whereFrom(options), name, libraryStatus: options.from };
        print(
          await (options.active || options.update
            ? call("dictionary.takeEntryPoints", { ...asked, command: options.update ? "UPDATE" : "ACTIVE" })
            : call("dictionary.entryPoints", asked)),
          printEntryPoints,
        );
      }),
    );

  dictionary
    .command("xref-mode [application] [mode]")
    .description(
      `show or set (${xrefModes.join(", ")}) whether events need Natural programs to be documented`,
    )
    .action(
      action(async ({ call, print }, given, mode) => {
        const application = given && (await call("application.show", { application: given })).name;
        const modes = mode
          ? [await call("xrefMode.set", { application, mode })]
          : (await call("xrefMode.list", {})).filter((each) => !given || each.application === application);
        print(modes, (all) =>
          table(
            all,
            { APPLICATION: (each) => each.application, XREF: (each) => each.mode },
            "No applications.",
          ),
        );
      }),
    );

  command("active", "list what is not implemented, is not documented, or differs")
    .addArgument(new Argument("[subject]", "programs unless given").choices(activeSubjects))
    .argument("[search]", "part of a name, or a range")
    .option("--app <application>", helpOf(activeRetrieval.input, "library"))
    .addOption(
      new Option("--state <state>", helpOf(activeRetrieval.input, "state")).choices([...activeStates, "all"]),
    )
    .option("--check", "exit with 1 if any that is listed does not agree")
    .addHelpText("after", examples("dictionary active files --app SHOP --from PRODUCTION --state differs"))
    .action(
      action<Flags & { app?: string; state?: Active["state"]; check?: boolean }>(
        async ({ call, options, print }, of, search) => {
          const found = await call("dictionary.active", {
            ...whereFrom(options),
            ...{ search, library: options.app, libraryStatus: options.from, state: options.state },
            of: of as Active["of"],
          });
          found.notes.forEach(tell);
          print(found, printActive);
          if (options.check && found.items.some(({ state }) => state !== "agrees")) process.exitCode = 1;
        },
      ),
    );
}
