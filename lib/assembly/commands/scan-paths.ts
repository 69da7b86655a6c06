import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { counted } from "@/lib/text/formats/counted";
import type { Caller, InputOf, OutputOf } from "@/lib/assembly/operations/registry";

export interface PathScan {
  paths: OutputOf<"path.scan">;
  state: string;
  output: string[];
}

function describeDefaults(defaults: Partial<EventOptions>): string {
  return (
    Object.entries(defaults)
      .map(([option, value]) => `${option}=${typeof value === "object" ? JSON.stringify(value) : value}`)
      .join(" ") || "the usual"
  );
}

/** SCANPATH, for a deck and for the command line. Unless `apply` is set, it only shows what would change. */
export async function scanPaths(
  call: Caller,
  input: InputOf<"path.scan">,
  apply: boolean,
): Promise<PathScan> {
  const paths = await call("path.scan", input);
  const changing = paths.filter(({ newDefaults }) => newDefaults);
  if (apply && changing.length > 0)
    await call("path.update", { paths: changing, defaults: input.defaults ?? {} });
  const output = paths.flatMap(({ application, from, to, defaults, newDefaults, refusal, problems }) => [
    `${application} ${from} → ${to}: ${describeDefaults(defaults)}`,
    ...(newDefaults ? [`  ${apply ? "now" : "would be"}: ${describeDefaults(newDefaults)}`] : []),
    ...(refusal ? [`  left as it is: ${refusal}`] : []),
    ...problems.map((problem) => `  problem: ${problem}`),
  ]);
  const troubled = paths.filter(({ problems }) => problems.length > 0).length;
  const state = `${counted(paths.length, "path")}, ${troubled} with problems, ${changing.length} ${apply ? "updated" : "would change"}`;
  return { paths, state, output };
}
