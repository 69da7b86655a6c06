import * as z from "zod";
import { Refusal } from "@/lib/text/refusal";

export const statusType = z.enum([
  "development",
  "maintenance",
  "incorporation",
  "external",
  "neighbour",
  "control",
  "test",
  "production",
  "archive",
  "retire",
]);
export type StatusType = z.output<typeof statusType>;

/** The first migration gives CONTROL this id. */
export const CONTROL = 1;

/** CONTROL, ARCHIVE and RETIRE: one of each, and every application is in them without a link. */
export function isBuiltIn(type: StatusType): boolean {
  return type === "control" || type === "archive" || type === "retire";
}

/** People edit the files there, and those files are what an event takes. */
export function isWorkspace(type: StatusType): boolean {
  return type === "development" || type === "maintenance";
}

/** Objects come from there that were made elsewhere. It holds no versions. */
export function isEntrance(type: StatusType): boolean {
  return type === "incorporation" || type === "neighbour";
}

/** Only events change the files there. Anything else is drift. */
export function isDeployed(type: StatusType): boolean {
  return type === "test" || type === "production";
}

/** The order in which a change passes the types. */
export function byLifeCycle(
  a: { type: StatusType; name: string },
  b: { type: StatusType; name: string },
): number {
  return (
    statusType.options.indexOf(a.type) - statusType.options.indexOf(b.type) || (a.name < b.name ? -1 : 1)
  );
}

/** `done` finishes "CONTROL cannot be …". */
export function builtInFault(
  { name, type }: { name: string; type: StatusType },
  done: string,
): Refusal | undefined {
  return isBuiltIn(type)
    ? new Refusal(
        "invalid",
        "built-in",
        `${name} cannot be ${done}: it is built in, and every application is in it.`,
        "status",
      )
    : undefined;
}
