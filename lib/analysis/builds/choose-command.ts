import type { Member } from "@/lib/analysis/xref/shelf";
import {
  type CompileCommand,
  type CompileRule,
  isAmongRanges,
} from "@/lib/platform/runtime/compile-settings";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import { lastSegment } from "@/lib/text/formats/relative-path";
import type { Trait } from "@/lib/text/languages/traits";
import { type Bound, loadTraits } from "./load-traits";

export type NamedCommand = CompileCommand & { name: string };

export interface Choice {
  traits: Trait[];
  /** Undefined where no rule fits, or the first that does skips the object. */
  command: NamedCommand | undefined;
}

function rulesOf(config: Config, type: string): CompileRule[] {
  return [config.compile[type] ?? []].flat();
}

/** The commands that the operator has listed for a type. One without a name is called by its program and its place. */
export function commandsOf(config: Config, type: string): (NamedCommand | undefined)[] {
  return rulesOf(config, type).map(({ name, command, output, seconds, environment }, at, all) => {
    if (!command || !output) return undefined;
    const usual = `${lastSegment(command[0])}${all.length > 1 ? ` (rule ${at + 1})` : ""}`;
    return { name: name ?? usual, command, output, seconds, environment };
  });
}

/** For each object, in order, the command that compiles it. */
export async function chooseCommands(
  db: Database,
  config: Config,
  objects: readonly Bound<Member>[],
): Promise<Choice[]> {
  const allTraits = await loadTraits(db, objects);
  return objects.map(({ member: { application, name, type } }, at) => {
    const traits = allTraits[at] ?? [];
    const first = rulesOf(config, type).findIndex(
      (rule) =>
        isAmongRanges(rule.applications, application) &&
        isAmongRanges(rule.objects, name) &&
        (rule.traits ?? []).every((trait) => traits.includes(trait)),
    );
    return { traits, command: commandsOf(config, type)[first] };
  });
}
