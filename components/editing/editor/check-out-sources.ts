import type { ObjectHistory } from "@/components/primitives/operations/views";

export interface Source {
  status: string;
  version: number;
  inProduction: boolean;
}

/** The statuses whose version of an object can be checked out, production first. */
export function sourcesOf({ placements, versions }: ObjectHistory): Source[] {
  const deployed = ["production", "test"].flatMap((type) =>
    placements
      .filter(({ statusType, until }) => statusType === type && !until)
      .map(({ status, version }) => ({ status, version, inProduction: type === "production" })),
  );
  const latest = versions.filter(({ latest }) => latest);
  return [...deployed, ...latest.map(({ version }) => ({ status: "CONTROL", version, inProduction: false }))];
}
