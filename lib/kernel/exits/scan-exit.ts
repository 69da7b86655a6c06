import type { Exits, ObjectFacts } from "@/exits";
import { askExit, isExitOn } from "@/lib/platform/exit-runner/exit-scope";

/** Those that exit 35 lets a scan look into. It says nothing of the others, which would tell that they may hold the text. */
export async function scannable<Source extends ObjectFacts>(
  scan: Omit<Exits["scan"]["input"], "object">,
  sources: Source[],
): Promise<Source[]> {
  if (!isExitOn("scan")) return sources;
  const allowed: Source[] = [];
  for (const source of sources) {
    const { name, type, version } = source;
    if (!(await askExit("scan", { ...scan, object: { name, type, version } })).refuse) allowed.push(source);
  }
  return allowed;
}
