import * as z from "zod";
import type { Task } from "./event-states";

/**
 * "undone" follows a failure or an undo that was asked for. "stuck" is an undo that could not be finished.
 * "partly-undone" is a completed group of which some members have been undone on their own.
 */
export const groupState = z.enum([
  "open",
  "scheduled",
  "running",
  "completed",
  "undoing",
  "undone",
  "stuck",
  "partly-undone",
]);
export type GroupState = z.output<typeof groupState>;

export interface GroupWork {
  eventId: number;
  kind: Task["kind"];
}
