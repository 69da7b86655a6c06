import type { Refusal } from "@/lib/text/refusal";
import { tell } from "./output";
import { wayOutOf } from "./ways-out";

let hasPrinted = false;

/** Under --json, standard output gets one document. So a refusal that follows a result adds none. */
export function printJson(value: unknown): void {
  hasPrinted = true;
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function printRefusal(refusal: Refusal, json: boolean): void {
  const { message, ...rest } = refusal.toJSON();
  tell(message);
  const wayOut = wayOutOf(refusal);
  if (wayOut) tell(wayOut);
  if (json && !hasPrinted) printJson({ error: message, ...rest });
}
