import { table } from "@/lib/text/formats/printing";
import * as z from "zod";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { changeSetting, readSetting } from "@/lib/platform/runtime/stored-settings";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { allApplymods, applymods } from "@/lib/text/formats/pac-options";
import { Refusal } from "@/lib/text/refusal";

const SETTING = "applymods";

/** No and Yes are where a new event starts. Deactivated and Activated hold for every event. */
const setting = z.enum(["N", "Y", "D", "A"]);
type Setting = z.output<typeof setting>;

function parse(stored: string[]): (number: number) => Setting {
  return (number) => (stored.find((entry) => entry.startsWith(`${number}=`))?.at(-1) ?? "N") as Setting;
}

async function loadDefaults(db: Database): Promise<(number: number) => Setting> {
  return parse((await readSetting(db, SETTING)).value);
}

/** For the applymods that only the installation has. */
export async function isApplymodOn(db: Database, name: "forbidOverride" | "keepJobOnCopy"): Promise<boolean> {
  const number = allApplymods.find((applymod) => applymod.name === name)?.number as number;
  return ["Y", "A"].includes((await loadDefaults(db))(number));
}

export interface ApplymodRules {
  /** What a new event starts with, beneath its path's defaults. */
  usual: Partial<EventOptions>;
  /** What holds whatever an event says. */
  fixed: Partial<EventOptions>;
  /** Why these options cannot be had. */
  fault(options: Partial<EventOptions> | undefined): Refusal | undefined;
}

export async function loadApplymodRules(db: Database): Promise<ApplymodRules> {
  const settingOf = await loadDefaults(db);
  const optionsOf = (...settings: Setting[]): Partial<EventOptions> =>
    Object.fromEntries(
      applymods
        .filter(({ number }) => settings.includes(settingOf(number)))
        .map(({ number, option }) => [option, settingOf(number) !== "D"]),
    );
  const fixed = optionsOf("D", "A");
  return {
    usual: optionsOf("Y"),
    fixed,
    fault(options = {}) {
      const broken = applymods.find(
        ({ option }) => option in fixed && (options[option] ?? fixed[option]) !== fixed[option],
      );
      if (!broken) return undefined;
      const [state, letter] = fixed[broken.option] ? ["on", "A"] : ["off", "D"];
      return new Refusal(
        "conflict",
        "applymod-fixed",
        `Applymod ${broken.number} (${broken.label.toLowerCase()}) is ${state} for every event: an administrator has set it to ${letter}. Leave it out; an older event takes it on when it is validated again.`,
        `options.${broken.option}`,
      );
    },
  };
}

const applymodView = z.object({
  number: z.number(),
  name: z.string(),
  label: z.string(),
  /** Of an event, of the installation alone, or without meaning here: `note` then says why. */
  scope: z.enum(["event", "installation", "none"]),
  note: z.string().nullable(),
  setting,
});

async function viewApplymods(db: Database): Promise<z.output<typeof applymodView>[]> {
  const settingOf = await loadDefaults(db);
  return allApplymods.map((applymod) => ({ ...applymod, setting: settingOf(applymod.number) }));
}

export const listApplymods = query({
  name: "applymod.list",
  summary: "Every applymod, with its default: N or Y for a new event, D or A for all.",
  right: "sign-in",
  access: { kind: "none" },
  input: z.object({}),
  output: z.array(applymodView),
  command: {
    words: "applymod list",
    print: (all) =>
      table(
        all,
        {
          NUMBER: (a) => a.number,
          NAME: (a) => a.name,
          DEFAULT: (a) => a.setting,
          DOES: (a) => `${a.label}.${a.note ? ` ${a.note}` : ""}`,
        },
        "",
      ),
  },
  run: ({ tx }) => viewApplymods(tx),
});

export const setApplymod = operation({
  name: "applymod.set",
  summary:
    "Set an applymod's default. An approved event that contradicts D or A must be validated and approved again.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({
    applymod: z.string().max(40).describe("The applymod's number or name."),
    setting: z
      .string()
      .toUpperCase()
      .pipe(setting)
      .describe("N or Y is where a new event starts. D (off) or A (on) holds for every event."),
  }),
  output: applymodView,
  command: {
    words: "applymod set",
    arguments: { applymod: "<applymod>", setting: "<setting>" },
    examples: ["applymod set 29 A"],
    notes: ({ scope, note }) => (scope === "none" ? [`It has no effect here. ${note}`] : []),
    print: ({ number, name, setting }) => `Applymod ${number} (${name}) is ${setting}.`,
  },
  async run(context, input) {
    const wanted = input.applymod.trim().toLowerCase();
    const found = allApplymods.find(
      ({ number, name }) => number === Number(wanted) || name.toLowerCase() === wanted,
    );
    if (!found)
      throw new Refusal(
        "not-found",
        "no-applymod",
        `There is no applymod ${input.applymod}. Check it against the list of applymods.`,
        "applymod",
      );
    const { number } = found;
    await changeSetting(context, { name: SETTING, shownAs: "The list of applymods" }, ({ value }) => [
      ...value.filter((entry) => !entry.startsWith(`${number}=`)),
      `${number}=${input.setting}`,
    ]);
    context.audit({
      action: "applymod.set",
      subject: `applymod ${number}`,
      details: { name: found.name, setting: input.setting },
    });
    return { ...found, setting: input.setting };
  },
});
