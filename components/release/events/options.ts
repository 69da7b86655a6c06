import type { EventOptions } from "@/components/primitives/operations/views";
import { applymods, expandCodes } from "@/lib/text/formats/pac-options";

export type Switch = {
  [Name in keyof EventOptions]: EventOptions[Name] extends boolean ? Name : never;
}[keyof EventOptions];

export interface SwitchText {
  option: Switch;
  label: string;
  term: string;
}

export const transferLabels: Record<EventOptions["transfer"], string> = {
  copy: "Copy: the origin keeps the objects",
  move: "Move: the origin gives them up",
  include: "Include: they come from a work file",
};

export const catalogLabels: Record<EventOptions["catalog"], string> = {
  default: "Build anew what differs",
  always: "Build everything anew",
  never: "Run no compile command",
};

const expandLabels: Record<EventOptions["expand"], string> = {
  none: "Nothing more",
  subordinates: "What they are built with",
  referenced: "What they call",
  "subordinates-and-referenced": "What they are built with, and what they call",
  users: "What uses them",
};

export const expandChoices = Object.entries(expandCodes).map(
  ([code, expand]) => [expand, `${expandLabels[expand]} (${code})`] as const,
);

export const workFileLabels: Record<EventOptions["workFileFormat"], string> = {
  package: "Package, for another Paceline",
  systrans: "SYSTRANS in ASCII",
  "systrans-ebcdic": "SYSTRANS in EBCDIC records",
};

const switches: SwitchText[] = [
  { option: "workFile", label: "Also write a work file to download", term: "WORKFILE" },
  { option: "replace", label: "Overwrite edited files in development or maintenance", term: "REPLACE" },
  ...applymods.map(({ number, option, label }) => ({ option, label, term: `applymod ${number}` })),
];

const aboutExpansion = ({ option }: SwitchText): boolean =>
  option.startsWith("expand") || option === "skipGlobalDataUsers";
export const expansionSwitches = switches.filter(aboutExpansion);
export const runSwitches = switches.filter((each) => !aboutExpansion(each));

/** A line for each option that is not the usual one. */
export function describeOptions(options: Partial<EventOptions>): string[] {
  const { transfer, expand = "none", expandStatus, mode } = options;
  return [
    transfer && transfer !== "copy" && transferLabels[transfer],
    expand !== "none" &&
      `Also take ${expandLabels[expand].toLowerCase()}${expandStatus ? `, as in ${expandStatus}` : ""}`,
    options.ref && `Take ${options.ref} from git`,
    options.translationTable && `Translate DDMs by ${options.translationTable} (FTT)`,
    options.job && `Then run the job ${options.job}`,
    mode === "batch" && "Batch",
    options.workFileFormat?.startsWith("systrans") && workFileLabels[options.workFileFormat],
    options.catalog && options.catalog !== "default" && catalogLabels[options.catalog],
    options.driftOf && `Deliver the files that have drifted in ${options.driftOf}`,
    ...switches.map(({ option, label, term }) => options[option] && `${label} (${term})`),
  ].filter((line) => typeof line === "string");
}
