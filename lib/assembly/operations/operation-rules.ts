import type { Kind } from "@/lib/text/formats/profile";

/**
 * What each operation needs of a profile, beside its right. One that is not here is for administrators alone, and
 * fails the test of every operation. Each line below is a subject, then its verbs.
 */
export interface Rule {
  /** Without one, the operation is about the caller or the installation, and its right alone decides. */
  kind?: Kind;
  /**
   * "list" is never refused, and gives what is visible. "modify" also stands in for the administer right, where the
   * operation asks for that. "use" changes something, but only reads its kind.
   */
  needs?: "list" | "read" | "use" | "modify";
}

const byRightAlone = [
  "setup. show begin",
  "passwordLink. show redeem",
  "user. me list add copy modify deactivate reactivate purge invite setPassword changePassword resetPassword",
  "signIn. locks unlock accounts link unlink",
  "viewSecurity. set register setDefault",
  "group. list set purge",
  "profile. showDefault setDefault",
  "token. list add revoke",
  "import. path upload",
  "exit. list switch",
  "generationDefaults. show set purge",
  "applymod. list set",
  "defaults. show set",
  "foreignType. list add modify purge",
  "link. adjustPreview adjust",
  "system. control",
  "systemObject. list set",
  "requestCode. list set purge",
  "freeze. list add purge",
  "driftCheck. list set",
  "archive. verify finalize modify purge",
  "version. deactivate reactivate purge",
  "changeLog. purge",
  "workFile. setUp",
  "keyword. list show add modify copy rename purge",
  "workplan. list show commands",
  "command. complete offer",
  "audit. list head",
  "notification. show recipients set list test retry",
  "system. find verify",
];

const byKind: Record<Kind, Partial<Record<NonNullable<Rule["needs"]>, string[]>>> = {
  applications: {
    list: ["application. list show", "xrefMode. list"],
    modify: ["application. add modify copy rename purge", "archive. setRetention", "xrefMode. set"],
  },
  statuses: { list: ["status. list"], modify: ["status. add modify copy rename purge"] },
  links: { read: ["link. show select"], modify: ["link. set choices copy purge"] },
  paths: { read: ["path. scan"], modify: ["path. set copy purge update"] },
  translations: { list: ["translation. list show"], modify: ["translation. add copy modify purge"] },
  jobs: {
    list: ["job. list show runs showRun", "host. list"],
    read: ["job. preview"],
    use: ["job. submit cancel resume"],
    modify: ["job. add modify copy rename purge import export"],
  },
  requests: { list: ["request. list show"], modify: ["request. add copy modify reopen rename purge"] },
  events: {
    list: [
      "event. list select show findings plan comments originChanges",
      "eventGroup. list show",
      "schedule. list",
      "dashboard. show standing",
      "lock. list",
      "archive. list show",
      "job. ofEvent",
    ],
    modify: [
      "event. add modify purge validate comment authorize reject withdrawApproval waive submit reset release undo refresh emergency review unschedule copy rename promote",
      "eventGroup. add modify purge refresh validate submit unschedule undo",
      "maintenance. checkOut checkIn",
      "drift. putBack takeIntoMaintenance",
      "workFile. load",
      "workplan. add copy modify rename purge addCommands purgeCommands",
      // A workspace's files are what events are made of.
      "editor. save",
      "dictionary. redocument takeEntryPoints",
      "dictionary. save purge incorporate",
      "generatedMember. save regenerate purge",
      "merge. save",
      "compare. saveReport",
    ],
  },
  logs: { list: ["changeLog. list"], read: ["maintenance. list"] },
  versions: {
    list: ["object. list placements versions", "production. versions", "version. list logs"],
    read: [
      "object. show read source blame changes pick",
      "content. read",
      "compare. objects lists patch",
      "search. scan",
      "dictionary. preprocess entryPoints active",
      "dictionary. list show generate compare",
      "generatedMember. list",
      "selection. find",
      "editor. workspaces open check users",
      "merge. show list",
      "event. change undoPreview evidence",
      "eventGroup. undoPreview",
      "xref. uses usedBy dataUsers impact jobs health",
      "link. drift",
      "viewSecurity. list",
      "version. purgePreview",
      "workFile. scan show",
    ],
  },
};

function entries(lines: string[], rule: Rule): [string, Rule][] {
  return lines.flatMap((line) => {
    const [subject, ...verbs] = line.split(" ");
    return verbs.map((verb): [string, Rule] => [`${subject}${verb}`, rule]);
  });
}

export const operationRules = new Map([
  ...entries(byRightAlone, {}),
  ...Object.entries(byKind).flatMap(([kind, lists]) =>
    Object.entries(lists).flatMap(([needs, lines]) => entries(lines, { kind, needs } as Rule)),
  ),
]);
