import type { LinkedReference } from "@/lib/text/languages/scan";

/** "CALLNAT at line 12, through ORD-COPY" */
export function describeUse({ method, line, via }: LinkedReference): string {
  return `${method} at line ${line}${via.length > 0 ? `, through ${via.join(" → ")}` : ""}`;
}
