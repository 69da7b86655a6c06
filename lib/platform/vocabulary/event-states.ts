import * as z from "zod";
import type { Hold } from "./job-shapes";

export const eventState = z.enum([
  "pending",
  "validated",
  "authorized",
  "submitted",
  "started",
  "completed",
  "backed-out",
]);
export type EventState = z.output<typeof eventState>;

/** Before its run, an event can still be changed, validated and approved. */
export const preparing: EventState[] = ["pending", "validated", "authorized"];

export const stepNames = [
  "application locked",
  "versions created",
  "subordinates bound",
  "compiled",
  "staged",
  "versions copied",
  "unlocked",
] as const;

export const STAGED = 5;
/** From this step on the move has happened: a release completes the event, and only an undo reverses it. */
export const COPIED = 6;

export interface UndoTask {
  kind: "undo";
  driftReason?: string;
  /** The keys of the errors for which a reason was given. */
  accepted?: string[];
  /** Its group takes it back: because a person `asked`, with all members checked together, or after a `failure`. */
  group?: "asked" | "failure";
}

/** Work for the runner. */
export type Task = ({ kind: "run"; scheduled?: boolean } | { kind: "release" } | UndoTask) & { hold?: Hold };
