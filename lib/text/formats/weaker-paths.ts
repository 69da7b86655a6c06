import { counted } from "./counted";

interface PathRules {
  from: string;
  to: string;
  authorizers: readonly string[];
  separateAuthority: boolean;
  approvals: number;
}

interface Pipeline {
  statuses: readonly { name: string; type: string }[];
  paths: readonly PathRules[];
}

/** A path's rules guard test or production only if every other way in is as strict. This names those that are not. */
export function findWeakerPaths({ statuses, paths }: Pipeline): { to: string; message: string }[] {
  const guarded = statuses.filter(({ type }) => type === "test" || type === "production");
  return guarded.flatMap(({ name: to }) => {
    const waysIn = paths.filter((path) => path.to === to && path.authorizers.length > 0);
    return waysIn.flatMap(({ from, separateAuthority, approvals }) => {
      const separate = separateAuthority ? undefined : waysIn.find((other) => other.separateAuthority);
      const stricter = separate ?? waysIn.find((other) => other.approvals > approvals);
      if (!stricter) return [];
      const lacks = separate
        ? `needs no second person, though ${stricter.from} → ${to} does`
        : `needs ${counted(approvals, "approval")}, though ${stricter.from} → ${to} needs ${stricter.approvals}`;
      return { to, message: `${from} → ${to} ${lacks}. Give it the same rules, or purge it.` };
    });
  });
}
