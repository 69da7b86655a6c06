/** PAC's codes for an event's options. Everything else uses the options' own names. */
export const expandCodes = {
  N: "none",
  C: "subordinates",
  R: "referenced",
  E: "subordinates-and-referenced",
  U: "users",
} as const;

/** The applymods that are options of an event. */
export const applymods = [
  { number: 5, option: "skipGlobalDataUsers", label: "Do not add the users of a changed global data area" },
  { number: 6, option: "onlyExisting", label: "Leave out what the destination does not have yet" },
  { number: 9, option: "expandAllLanguages", label: "Expand names with & to every language" },
  { number: 10, option: "onlyChanged", label: "Leave out versions that the destination has already" },
  { number: 11, option: "requireCallees", label: "Stop if something called at run time is missing" },
  {
    number: 12,
    option: "keepNewer",
    label: "From test or production, leave out what is newer in the destination",
  },
  { number: 13, option: "expandRecursively", label: "Expand what the expansion adds, too" },
  { number: 16, option: "expandToHighestVersion", label: "Let an expansion raise a listed version" },
  { number: 19, option: "alwaysSendSource", label: "Send the source along with a loadable" },
  {
    number: 24,
    option: "keepLoadables",
    label: "Let a move leave the loadables in development or maintenance",
  },
  { number: 29, option: "stopIfEdited", label: "Stop if a file is edited after validation" },
  { number: 31, option: "omitLoadables", label: "Send no loadables" },
] as const;

const ofInstallation = [
  { number: 1, name: "forbidOverride", label: "Let no approval change an event's options" },
  { number: 20, name: "keepJobOnCopy", label: "Let a copy of an event keep its job, in place of the path's" },
];

const withoutMeaning = [
  {
    number: 2,
    name: "keepSymbolTables",
    label: "Do not shrink loadables",
    note: "A loadable always travels byte for byte.",
  },
  {
    number: 4,
    name: "suppressAuditReport",
    label: "Write no audit report",
    note: "The report is always written, since no size limits it here.",
  },
  {
    number: 8,
    name: "sendDataAreas",
    label: "Send DDMs and data areas too",
    note: "They always travel, like any other object.",
  },
  {
    number: 14,
    name: "rejectCompileErrors",
    label: "Make no version of what does not compile",
    note: "A compile error always stops the whole event.",
  },
  {
    number: 15,
    name: "predictFileAlone",
    label: "Send a Predict file without its linked objects",
    note: "Nothing goes that the list or an expansion does not name.",
  },
  {
    number: 17,
    name: "ignoreAdabasAttributes",
    label: "Load a Predict file without its Adabas attributes",
    note: "A version always keeps what came in.",
  },
  {
    number: 18,
    name: "keepIncorporationList",
    label: "Do not rewrite an incorporation's list",
    note: "A list is never rewritten: the plan holds what it stands for.",
  },
  {
    number: 23,
    name: "archiveAnyStatus",
    label: "Archive, purge or retire from CONTROL what a status holds",
    note: "What a status holds always stays. Retire it there first.",
  },
  {
    number: 30,
    name: "scrollMessages",
    label: "Scroll messages during an online run",
    note: "The event's page follows the run by itself.",
  },
];

export interface Applymod {
  number: number;
  name: string;
  label: string;
  scope: "event" | "installation" | "none";
  note: string | null;
}

export const allApplymods: Applymod[] = [
  ...applymods.map(({ option, ...rest }): Applymod => ({
    ...rest,
    name: option,
    scope: "event",
    note: null,
  })),
  ...ofInstallation.map((applymod): Applymod => ({ ...applymod, scope: "installation", note: null })),
  ...withoutMeaning.map((applymod): Applymod => ({ ...applymod, scope: "none" })),
].sort((a, b) => a.number - b.number);
