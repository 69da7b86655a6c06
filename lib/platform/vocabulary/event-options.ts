import * as z from "zod";
import { parameterValues } from "./job-shapes";
import { entityName, gitRef } from "./fields";

export const eventOptions = z.strictObject({
  /** A move also takes the objects out of the origin. An include takes them from a work file in its place. */
  transfer: z.enum(["copy", "move", "include"]),
  /** Overwrite files that have been edited in a development or maintenance destination. */
  replace: z.boolean(),
  /** PAC's choice between batch and online. It is kept, but both run on the queue. */
  mode: z.enum(["online", "batch"]),
  expand: z.enum(["none", "subordinates", "referenced", "subordinates-and-referenced", "users"]),
  /** The status whose references an expansion follows, in place of the origin's. */
  expandStatus: entityName.nullable(),
  expandRecursively: z.boolean(),
  expandAllLanguages: z.boolean(),
  expandToHighestVersion: z.boolean(),
  skipGlobalDataUsers: z.boolean(),
  requireCallees: z.boolean(),
  onlyExisting: z.boolean(),
  onlyChanged: z.boolean(),
  keepNewer: z.boolean(),
  keepLoadables: z.boolean(),
  /** For an origin in git: the branch, tag or commit to take, in place of the link's branch. */
  ref: gitRef.nullable(),
  /** PAC's FTT: the file translation table to use, in place of the destination link's. */
  translationTable: entityName.nullable(),

  alwaysSendSource: z.boolean(),
  omitLoadables: z.boolean(),
  stopIfEdited: z.boolean(),
  /** An event from ARCHIVE takes only what this event archived. */
  archiveEvent: entityName.nullable(),
  /** Also write what the event moves to a file. An event to an external status always does. */
  workFile: z.boolean(),
  workFileFormat: z.enum(["package", "systrans", "systrans-ebcdic"]),
  /** PAC's CAT: build a new version only where something differs, in any case, or without the compile command. */
  catalog: z.enum(["default", "always", "never"]),
  /** A check-out delivers the files that have drifted in this status, as edits of the versions that belong there. */
  driftOf: entityName.nullable(),
  /** A job to run once the versions are in place, and the values that it asks for. */
  job: entityName.nullable(),
  jobParameters: parameterValues.nullable(),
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
