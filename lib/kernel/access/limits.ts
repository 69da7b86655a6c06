import { atLeast, type Kind, kindLabels, type LimitedKind } from "@/lib/text/formats/profile";
import { Refusal } from "@/lib/text/refusal";
import type { User } from "./user";

export function kindFault(user: User, kind: Kind, needed: "read" | "modify"): Refusal | undefined {
  if (atLeast(user.access.to(kind), needed)) return undefined;
  return new Refusal(
    "forbidden",
    "beyond-profile",
    `The profile of ${user.name} does not let them ${needed} ${kindLabels[kind].toLowerCase()}. Ask an administrator.`,
  );
}

export const singular = { applications: "application", jobs: "job", translations: "file translation table" };

export function limitFault(
  user: User,
  kind: LimitedKind,
  name: string,
  needed: "read" | "modify",
): Refusal | undefined {
  const level = user.access.within(kind, name);
  if (atLeast(level, needed)) return undefined;
  return level === "none"
    ? new Refusal(
        "not-found",
        "not-visible",
        `There is no ${singular[kind]} ${name} that ${user.name} may see. Check the name, or ask an administrator.`,
      )
    : new Refusal(
        "forbidden",
        "read-only",
        `${user.name} may only read the ${singular[kind]} ${name}. Ask an administrator.`,
      );
}

/** Why the user may change no event of an application. Their approvals there count only while they may. */
export function eventsFault(user: User, application: string): Refusal | undefined {
  if (!user.active) return new Refusal("forbidden", "user-deactivated", `${user.name} is deactivated.`);
  return kindFault(user, "events", "modify") ?? limitFault(user, "applications", application, "modify");
}
