import { type Command, Option } from "commander";
import { action, examples, repeated } from "@/lib/cli/sessions/action";
import { purged, table } from "@/lib/cli/terminal/output";
import type { AddedType } from "@/lib/text/formats/object-types";
import { addedLanguages } from "@/lib/text/languages/languages";

interface TypeFlags {
  label?: string;
  extension?: string[];
  format?: AddedType["format"];
  language?: NonNullable<AddedType["language"]> | "none";
  description?: string;
}

export function addForeignTypeCommands(program: Command): void {
  const type = program
    .command("foreign-type")
    .description("object types beyond those that come with Paceline");
  type
    .command("list")
    .description("list the added types")
    .action(
      action(async ({ call, print }) =>
        print(await call("foreignType.list", {}), (all) =>
          table(
            all,
            {
              CODE: (each) => each.code,
              LABEL: (each) => each.label,
              FORMAT: (each) => each.format,
              LANGUAGE: (each) => each.language,
              EXTENSIONS: (each) => each.extensions.join(", "),
            },
            "No types have been added.",
          ),
        ),
      ),
    );
  for (const verb of ["add", "modify"] as const)
    type
      .command(`${verb} <code>`)
      .description(`${verb} a type`)
      .option("--label <text>", "what such an object is called")
      .option("--extension <extension>", "of its files; may be repeated", repeated)
      .addOption(new Option("--format <format>", "load is never read as text").choices(["source", "load"]))
      .addOption(
        new Option("--language <language>", "whose rules read it").choices([
          ...addedLanguages.map(({ name }) => name),
          "none",
        ]),
      )
      .option("--description <text>")
      .addHelpText("after", examples(`foreign-type ${verb} 3REX --label "REXX exec" --extension rexx`))
      .action(
        action<TypeFlags>(async ({ call, print, options: { extension, language, ...rest } }, code) => {
          const given = {
            type: code,
            ...rest,
            extensions: extension,
            language: language === "none" ? null : language,
          };
          const saved = await (verb === "add"
            ? call("foreignType.add", { ...given, label: rest.label ?? "", extensions: extension ?? [] })
            : call("foreignType.modify", given));
          print(saved, ({ code }) => `${code} is saved.`);
        }),
      );
  type
    .command("purge <code>")
    .description("delete a type that nothing has")
    .action(
      action(async ({ call, print }, code) => print(await call("foreignType.purge", { type: code }), purged)),
    );
}
