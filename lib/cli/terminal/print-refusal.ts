import type { Refusal } from "@/lib/text/refusal";
import { tell } from "./output";
import { wayOutOf } from "./ways-out";

/** Standard output stays empty, so under --json the refusal's JSON is the last line of standard error. */
export function printRefusal(refusal: Refusal, json: boolean): void {
  tell(refusal.message);
  const wayOut = wayOutOf(refusal);
  if (wayOut) tell(wayOut);
  if (json) printRefusalJson(refusal);
}

export function printRefusalJson(refusal: Refusal): void {
  const { message, ...rest } = refusal.toJSON();
  process.stderr.write(`${JSON.stringify({ error: message, ...rest })}\n`);
}
