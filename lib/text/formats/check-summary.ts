import { counted } from "./counted";

/** How much the checks of sources looked at, as the pages and the command line say it. */
export function describeCoverage({
  objects,
  asImported,
  calls,
}: {
  objects: number;
  asImported: number;
  calls: { checked: number; total: number };
}): string {
  if (objects + asImported === 0) return "There is no source to check for calls, fields or records.";
  const read =
    calls.total > 0
      ? `Checked ${calls.checked} of ${counted(calls.total, "call")}, in ${counted(objects, "object")}.`
      : `Checked ${counted(objects, "object")}, with no calls.`;
  if (asImported === 0) return read;
  const rest = `${counted(asImported, "object")} as imported were checked only where they meet an edit. Health lists the faults that they came with.`;
  return objects > 0 ? `${read} ${rest}` : rest;
}
