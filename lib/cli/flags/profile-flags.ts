import { type Command, InvalidArgumentError } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { facts } from "@/lib/text/formats/printing";
import {
  formatLimits,
  type Kind,
  kindLabels,
  kinds,
  type Level,
  limitedKinds,
  parseLevel,
  type Profile,
} from "@/lib/text/formats/profile";

export interface ProfileFlags {
  may?: Partial<Record<Kind, Level>>;
  applications?: string;
  jobs?: string;
  translations?: string;
}

function addLevel(given: string, earlier: ProfileFlags["may"] = {}): ProfileFlags["may"] {
  const [name = "", word = ""] = given.toLowerCase().split("=");
  const [kind, level] = [kinds.find((each) => each === name.trim()), parseLevel(word)];
  if (kind && level) return { ...earlier, [kind]: level };
  throw new InvalidArgumentError(
    `Give KIND=LEVEL. The kinds are ${kinds.join(", ")}; the levels modify, read and none.`,
  );
}

export function withProfileFlags(command: Command): Command {
  command.option(
    "--may <kind=level>",
    "modify, read or none for a kind of entity, such as paths=none; may be repeated",
    addLevel,
  );
  for (const kind of limitedKinds)
    command.option(
      `--${kind} <limits>`,
      `which ${kindLabels[kind].toLowerCase()}, such as 'PAYROLL=none,ORD*=modify,*=read'; the first that fits decides`,
    );
  return command;
}

export function profileFrom(flags: ProfileFlags): InputOf<"profile.setDefault"> {
  const given = limitedKinds.filter((kind) => flags[kind] !== undefined);
  return { kinds: flags.may, limits: Object.fromEntries(given.map((kind) => [kind, flags[kind]])) };
}

export function describeProfile({ kinds: levels, limits }: Profile): string {
  const lines = kinds.map((kind) => {
    const within = limits[kind as keyof typeof limits];
    return [
      kindLabels[kind],
      [levels[kind], within && `within ${formatLimits(within) || "nothing"}`].filter(Boolean).join(", "),
    ];
  });
  return facts(Object.fromEntries(lines));
}
