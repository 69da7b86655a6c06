import { table } from "@/lib/text/formats/printing";
import * as z from "zod";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query, type ReadContext } from "@/lib/kernel/operations/operation";
import { catalog, exitNames, findExit, pacName } from "@/lib/platform/exit-runner/catalog";
import { listExitFiles, locateExit } from "@/lib/platform/exit-runner/exit-files";
import { EXITS } from "@/lib/platform/exit-runner/exit-scope";
import { runExit } from "@/lib/platform/exit-runner/run-exit";
import { changeSetting, readSetting } from "@/lib/platform/runtime/stored-settings";

const exitView = z.object({
  number: z.number(),
  pacName: z.string(),
  name: z.string(),
  summary: z.string(),
  /** In the operator's folder. It can be switched on only with exactly one. */
  files: z.array(z.string()),
  on: z.boolean(),
});

async function viewExits({ tx, config }: ReadContext): Promise<z.output<typeof exitView>[]> {
  const [files, { value: on }] = [await listExitFiles(config), await readSetting(tx, EXITS)];
  return exitNames.map((name) => ({
    number: catalog[name].number,
    pacName: pacName(name),
    name,
    summary: catalog[name].summary,
    files: files.filter(({ exit }) => exit === name).map(({ file }) => file),
    on: on.includes(name),
  }));
}

export const listExits = query({
  name: "exit.list",
  summary: "Every user exit, with its file and whether it is switched on.",
  right: "administer",
  access: { kind: "none" },
  input: z.object({}),
  output: z.array(exitView),
  command: {
    words: "exit list",
    print: (all) =>
      table(
        all,
        {
          EXIT: (e) => e.pacName,
          NAME: (e) => e.name,
          ON: (e) => (e.on ? "on" : ""),
          FILE: (e) => e.files.join(", "),
          CALLED: (e) => e.summary,
        },
        "",
      ),
  },
  run: viewExits,
});

const exit = z
  .string()
  .max(40)
  .transform((given, context) => {
    const found = findExit(given);
    if (!found)
      context.addIssue(`there is no exit ${given}. Give its number, or a name from the list of exits`);
    return found ?? z.NEVER;
  });

export const switchExit = operation({
  name: "exit.switch",
  summary: "Switch a user exit on or off. It goes on only if its file loads.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({
    exit: exit.describe("The exit's number or name."),
    on: z.boolean().describe("Whether it is to be on."),
  }),
  output: exitView,
  command: [
    {
      words: "exit on",
      summary: "Switch a user exit on, if its file loads.",
      arguments: { exit: "<exit>" },
      preset: { on: true },
      examples: ["exit on 25"],
      print: ({ pacName, name }) => `${pacName} (${name}) is on.`,
    },
    {
      words: "exit off",
      summary: "Switch a user exit off.",
      arguments: { exit: "<exit>" },
      preset: { on: false },
      examples: ["exit off 25"],
      print: ({ pacName, name }) => `${pacName} (${name}) is off.`,
    },
  ],
  async run(context, { exit, on }) {
    const { config, audit } = context;
    if (on) await runExit(config, exit, { address: await locateExit(config, exit) });
    await changeSetting(context, { name: EXITS, shownAs: "The list of exits" }, ({ value }) => [
      ...value.filter((name) => name !== exit),
      ...(on ? [exit] : []),
    ]);
    audit({
      action: on ? "exit.switched-on" : "exit.switched-off",
      subject: pacName(exit),
      details: { name: exit },
    });
    return (await viewExits(context))[exitNames.indexOf(exit)] as z.output<typeof exitView>;
  },
});
