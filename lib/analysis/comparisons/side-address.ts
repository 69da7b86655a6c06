import * as z from "zod";
import { ignorables } from "@/lib/text/compare/ignorable";
import { sideStates } from "@/lib/text/compare/side-states";
import { HIGHEST_VERSION } from "@/lib/text/formats/object-list";
import { LONGEST_CLAUSE } from "@/lib/text/formats/select/words";
import { codePage, entityName, moment, objectName, text, typeCode } from "@/lib/platform/vocabulary/fields";

/** A link, by what it carries. Whatever is left out is not looked at. */
export const libraryAddress = z.strictObject({
  name: objectName.optional(),
  dbid: z.int32().min(0).optional(),
  fnr: z.int32().min(0).optional(),
});

/** One side of a comparison. It has no field for a path: files are reached through a link or an upload. */
const sideAddress = z.strictObject({
  application: entityName.optional(),
  /** Without one, the latest versions. */
  status: entityName.optional(),
  library: libraryAddress.optional(),
  upload: z
    .strictObject({ id: z.uuid(), fileName: text(255).min(1), codePage: codePage.optional() })
    .optional(),
  /** The files in the status's location, in place of its versions. That is usual where people edit them. */
  files: z.boolean().optional(),
  version: z.int().min(1).max(HIGHEST_VERSION).optional(),
  at: moment.optional(),
  /** Only what this event put into the status. */
  event: entityName.optional(),
  addedBy: entityName.optional(),
  addedFrom: moment.optional(),
  addedUntil: moment.optional(),
  /** The way by which the event that added a version was made: the nearest thing to PAC's terminal. */
  addedThrough: z.enum(["web", "api", "command", "batch"]).optional(),
  /** Of all that the status has held or waits for, what is in this state. */
  state: z.enum(sideStates).optional(),
  /** PAA's version number: the nth version of each object to arrive in the status. */
  arrival: z.int().min(1).max(HIGHEST_VERSION).optional(),
  /** PAA's job number: what the nth event to reach the status put there. */
  job: z.int32().min(1).optional(),
  /** Only the members in the folder with this name, or with its last qualifier. */
  dataSet: objectName.optional(),
  /** What this event moves, whether it has run or not. */
  plan: entityName.optional(),
  /** This event's object list as it is written, as one text. */
  list: entityName.optional(),
  /** A name or a range. */
  name: objectName.optional(),
  types: z.array(typeCode).max(100).optional(),
  loadable: z.boolean().optional(),
  /** A select clause. */
  select: text(LONGEST_CLAUSE).optional(),
});
export type SideAddress = z.output<typeof sideAddress>;

export const comparison = z.object({
  before: sideAddress,
  after: sideAddress,
  ignore: z.array(z.enum(ignorables)).max(20).default([]),
});
export type Comparison = z.output<typeof comparison>;
