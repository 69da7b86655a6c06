import { Argument, type Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { action, examples } from "@/lib/cli/sessions/action";
import { readInput } from "@/lib/cli/terminal/read-input";
import { describeDefaults, settingsOf } from "@/lib/estate/defaults/print-defaults";
import { parseAssignments } from "@/lib/text/formats/assignments";
import { Refusal } from "@/lib/text/refusal";

const skeletons = ["application", "event", "request", "job"] as const;

/** A value has the form of the one that it replaces. What does not fit that is left for the operation to refuse. */
function like(held: unknown, name: string, text: string): unknown {
  if (Array.isArray(held)) return text.match(/[^\s,]+/g) ?? [];
  if (typeof held === "number") return /^\d+$/.test(text) ? Number(text) : text;
  if (typeof held === "boolean")
    return /^(?:y|yes|true|on)$/i.test(text) || (/^(?:n|no|false|off)$/i.test(text) ? false : text);
  return name === "emergencyGroup" && text === "" ? null : text;
}

export function addDefaultsCommands(program: Command): void {
  const defaults = groupOf(program, "defaults");
  defaults
    .command("set <name=value...>")
    .description("change defaults, for what is added afterwards")
    .addHelpText(
      "after",
      examples("defaults set productionPaths.separateAuthority=yes productionPaths.authorizers=RELEASE"),
    )
    .action(
      action(async ({ call, print }, ...assignments) => {
        const held = settingsOf(await call("defaults.show", {}));
        const changes: Record<string, Record<string, unknown>> = {};
        for (const [given, text] of parseAssignments(assignments, "system.title=Training")) {
          const known = [...held.keys()].find((each) => each.toUpperCase() === given.toUpperCase());
          if (!known)
            throw new Refusal(
              "invalid",
              "no-default",
              `There is no default ${given}. "paceline defaults show" lists them.`,
            );
          const [part = "", name = ""] = known.split(".");
          (changes[part] ??= {})[name] = like(held.get(known), name, text);
        }
        print(await call("defaults.set", changes), describeDefaults);
      }),
    );
  defaults
    .command("skeleton")
    .addArgument(new Argument("<kind>").choices(skeletons))
    .argument("[file]", "its new text; - is standard input")
    .description("print or replace the text that a description, or a job's JCL, starts with")
    .addHelpText("after", examples("defaults skeleton event change-form.txt"))
    .action(
      action(async ({ call, print }, kind, file) => {
        const saved = file
          ? await call("defaults.set", { skeletons: { [kind]: await readInput(file) } })
          : await call("defaults.show", {});
        print({ kind, text: saved.skeletons[kind as (typeof skeletons)[number]] }, ({ text }) =>
          text.trimEnd(),
        );
      }),
    );
}
