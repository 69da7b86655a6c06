import { type Command, Option } from "commander";
import type { AuthorizeOptions } from "@/lib/assembly/commands/event-grammar";
import { applymodNotes, applymodOptions, toEventOptions } from "@/lib/assembly/commands/event-options";
import { wholeNumber } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { type EventOptions, eventOptions } from "@/lib/platform/vocabulary/event-options";
import { expandCodes } from "@/lib/text/formats/pac-options";
import { helpOf } from "./input-fields";
import { type JobFlags, jobOptionsFrom, withJobFlags } from "./job-flags";

export interface EventFlags
  extends JobFlags, Pick<AuthorizeOptions, "expand" | "expandStatus" | "replace" | "catalog"> {
  ref?: string;
  translation?: string;
  move?: boolean;
  copy?: boolean;
  include?: boolean;
  applymod?: number[];
  withoutApplymod?: number[];
  workFile?: boolean;
  workFileFormat?: EventOptions["workFileFormat"];
}

const numbers = (text: string, earlier: number[] = []): number[] => [...earlier, wholeNumber(text)];

export function withEventFlags(command: Command): Command {
  return withJobFlags(command)
    .addOption(new Option("--move", "take the objects out of the origin").conflicts("copy"))
    .addOption(
      new Option("--include", "take the objects from a work file, in place of the origin").conflicts([
        "copy",
        "move",
      ]),
    )
    .option("--copy", "leave the objects in the origin")
    .option("--replace", helpOf(eventOptions, "replace"))
    .addOption(
      new Option(
        "--expand <code>",
        "add subordinates (C), referenced objects (R), both (E), users (U) or nothing (N)",
      ).choices(Object.keys(expandCodes)),
    )
    .addOption(
      new Option("--catalog <when>", helpOf(eventOptions, "catalog")).choices(["default", "always", "never"]),
    )
    .option("--ref <ref>", "for an origin in git: take this branch, tag or commit; '' is the link's branch")
    .option("--translation <table>", helpOf(eventOptions, "translationTable"))
    .option("--work-file", helpOf(eventOptions, "workFile"))
    .option("--no-work-file", "write no such file, though the path asks for one")
    .addOption(
      new Option("--work-file-format <format>", "the kind of that file (default: package)").choices(
        eventOptions.shape.workFileFormat.options,
      ),
    )
    .option("--expand-status <status>", helpOf(eventOptions, "expandStatus"))
    .option("--applymod <number>", "switch on an applymod; may be repeated", numbers)
    .option("--without-applymod <number>", "switch one off; may be repeated", numbers);
}

export function optionsFromFlags({
  move,
  copy,
  include,
  withoutApplymod = [],
  replace,
  expand,
  expandStatus,
  applymod,
  workFile,
  workFileFormat,
  ref,
  translation,
  catalog,
  job,
  parameter,
}: EventFlags): Partial<EventOptions> {
  applymodNotes([...(applymod ?? []), ...withoutApplymod]).forEach(tell);
  const options = toEventOptions({
    transfer: move ? "move" : copy ? "copy" : include ? "include" : undefined,
    replace,
    expand,
    expandStatus,
    applymods: applymod,
    workFile,
    workFileFormat,
    catalog,
  });
  const unlessEmpty = (value?: string): string | null | undefined => (value === "" ? null : value);
  return {
    ...options,
    ...applymodOptions(withoutApplymod, false),
    ...jobOptionsFrom({ job, parameter }),
    ref: unlessEmpty(ref),
    translationTable: unlessEmpty(translation),
  };
}
