import { withQuery } from "@/components/primitives/site/addresses";
import type { Tab } from "@/components/primitives/ui/tabs";
import type { OutputOf } from "@/lib/assembly/operations/registry";

export type Job = OutputOf<"job.show">;
export type Run = OutputOf<"job.submit">;

export const LOCAL_RUNNER = "The local runner";

export const jobTabs: Tab[] = [
  { label: "Jobs", href: "/jobs" },
  { label: "Runs", href: "/jobs/runs" },
];

export function jobAddress(job: string, query: { view?: string; version?: number } = {}): string {
  return withQuery(`/jobs/text/${encodeURIComponent(job)}`, query);
}

export function runAddress(run: number): string {
  return `/jobs/runs/${run}`;
}

export function namesOfKind(
  { parameters }: Pick<Job, "parameters">,
  kind: Job["parameters"][number]["kind"],
): string[] {
  return parameters.filter((parameter) => parameter.kind === kind).map(({ name }) => name);
}
