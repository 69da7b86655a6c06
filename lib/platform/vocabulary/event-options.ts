import * as z from "zod";
import { applymods } from "@/lib/text/formats/pac-options";
import { parameterValues } from "./job-shapes";
import { entityName, gitRef } from "./fields";

function applymod(option: (typeof applymods)[number]["option"]): z.ZodBoolean {
  const found = applymods.find((each) => each.option === option);
  return z.boolean().describe(`${found?.label} (applymod ${found?.number}).`);
}

export const eventOptions = z.strictObject({
  transfer: z
    .enum(["copy", "move", "include"])
    .describe(
      "A move also takes the objects out of the origin. An include takes them from a work file in its place.",
    ),
  replace: z
    .boolean()
    .describe("Overwrite files that have been edited in a development or maintenance destination."),
  mode: z
    .enum(["online", "batch"])
    .describe("PAC's choice between batch and online. It is kept, but both run on the queue."),
  expand: z
    .enum(["none", "subordinates", "referenced", "subordinates-and-referenced", "users"])
    .describe(
      "What to add to the list: the subordinates of its objects, what they refer to, both, or their users.",
    ),
  expandStatus: entityName
    .nullable()
    .describe("The status whose references an expansion follows, in place of the origin's."),
  expandRecursively: applymod("expandRecursively"),
  expandAllLanguages: applymod("expandAllLanguages"),
  expandToHighestVersion: applymod("expandToHighestVersion"),
  skipGlobalDataUsers: applymod("skipGlobalDataUsers"),
  requireCallees: applymod("requireCallees"),
  onlyExisting: applymod("onlyExisting"),
  onlyChanged: applymod("onlyChanged"),
  keepNewer: applymod("keepNewer"),
  keepLoadables: applymod("keepLoadables"),
  ref: gitRef
    .nullable()
    .describe("For an origin in git: the branch, tag or commit to take, in place of the link's branch."),
  translationTable: entityName
    .nullable()
    .describe("PAC's FTT: the file translation table to use, in place of the destination link's."),

  alwaysSendSource: applymod("alwaysSendSource"),
  omitLoadables: applymod("omitLoadables"),
  stopIfEdited: applymod("stopIfEdited"),
  archiveEvent: entityName.nullable().describe("An event from ARCHIVE takes only what this event archived."),
  workFile: z
    .boolean()
    .describe("Also write what the event moves to a file. An event to an external status always does."),
  workFileFormat: z.enum(["package", "systrans", "systrans-ebcdic"]).describe("The kind of the work file."),
  catalog: z
    .enum(["default", "always", "never"])
    .describe(
      "PAC's CAT: build a new version only where something differs, in any case, or without the compile command.",
    ),
  driftOf: entityName
    .nullable()
    .describe(
      "A check-out delivers the files that have drifted in this status, as edits of the versions that belong there.",
    ),
  job: entityName.nullable().describe("A job to run once the versions are in place."),
  jobParameters: parameterValues.nullable().describe("The values that the job asks for, by name."),
});
export type EventOptions = z.output<typeof eventOptions>;

export const someOptions = eventOptions.partial();

export const defaultOptions: EventOptions = {
  transfer: "copy",
  replace: false,
  mode: "online",
  expand: "none",
  expandStatus: null,
  expandRecursively: false,
  expandAllLanguages: false,
  expandToHighestVersion: false,
  skipGlobalDataUsers: false,
  requireCallees: false,
  onlyExisting: false,
  onlyChanged: false,
  keepNewer: false,
  keepLoadables: false,
  ref: null,
  translationTable: null,

  alwaysSendSource: false,
  omitLoadables: false,
  stopIfEdited: false,
  archiveEvent: null,
  workFile: false,
  workFileFormat: "package",
  catalog: "default",
  driftOf: null,
  job: null,
  jobParameters: null,
};

/** Later layers win where they say something. */
export function mergeOptions(...layers: (Partial<EventOptions> | undefined)[]): EventOptions {
  const given = layers
    .flatMap((layer) => Object.entries(layer ?? {}))
    .filter(([, value]) => value !== undefined);
  const options: EventOptions = { ...defaultOptions, ...Object.fromEntries(given) };
  // Values are given for one job, and do not pass to another that a later layer chooses.
  const chosenAt = layers.findLastIndex((layer) => layer?.jobParameters !== undefined);
  const meantFor =
    layers.slice(0, chosenAt + 1).findLast((layer) => layer?.job !== undefined)?.job ?? options.job;
  return meantFor === options.job ? options : { ...options, jobParameters: null };
}

/** Only these are stored and hashed, so an option that a later release adds changes no approved plan. */
export function chosenOptions(options: EventOptions): Partial<EventOptions> {
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== defaultOptions[name as keyof EventOptions]),
  );
}
