import type { Application, LinkedStatus, Path } from "@/components/primitives/operations/views";

export function isDeployed({ type }: Pick<LinkedStatus, "type">): boolean {
  return type === "test" || type === "production";
}

/** The paths that lead towards production. Check-outs, retirements and ways back are not among them. */
export function promotions({ statuses, paths }: Pick<Application, "statuses" | "paths">): Path[] {
  const statusOf = (name: string): LinkedStatus | undefined =>
    statuses.find((status) => status.name === name);
  const taken: Path[] = [];
  const reaches = (from: string, to: string): boolean =>
    from === to || taken.some((path) => path.from === from && reaches(path.to, to));
  for (const path of paths) {
    const [from, to] = [statusOf(path.from), statusOf(path.to)];
    if (!path.runnable || !from || !to || !isDeployed(to) || from.type === "external") continue;
    const leadsBack = (from.type === "production" && to.type === "test") || reaches(path.to, path.from);
    if (!leadsBack) taken.push(path);
  }
  return taken;
}

/** The linked statuses in columns, each to the right of all that are promoted into it. */
export function stagesOf(application: Application): LinkedStatus[][] {
  const linked = application.statuses.filter(({ link }) => link);
  const forward = promotions(application);
  const depthOf = (status: LinkedStatus): number => {
    const origins = linked.filter(({ name }) =>
      forward.some(({ from, to }) => from === name && to === status.name),
    );
    const least = status.type === "production" ? 2 : Number(status.type === "test");
    return Math.max(least, ...origins.map((origin) => depthOf(origin) + 1));
  };
  const stages: LinkedStatus[][] = [];
  for (const status of linked) (stages[depthOf(status)] ??= []).push(status);
  return stages.filter(Boolean);
}
