export const severities = ["error", "warning", "note"] as const;
export type Severity = (typeof severities)[number];

export interface Explanation {
  severity: Severity;
  /** The other severity that it has in some cases. */
  except?: { severity: Severity; when: string };
  /** An authorizer can let its error pass, with a reason. */
  waivable?: true;
  when: string;
  wayOut: string;
}

/** What the five findings about sources share. */
const aboutSource = {
  severity: "error",
  except: { severity: "warning", when: "the application's settings say so" },
  waivable: true,
} as const;

/** Every finding. The checks take their severities from here, and the pages and docs/reference/findings.md their words. */
export const findingCatalogue = {
  regression: {
    severity: "error",
    except: { severity: "warning", when: "the file was never checked out, so its base is not known" },
    waivable: true,
    when: "The event would lose a change: its version does not descend from the version that the destination holds. For a retirement, the status now holds a later version than the one that was approved.",
    wayOut:
      "Merge the destination's version into yours. To go back on purpose, give the older version's number in the object list.",
  },
  "undone-version": {
    severity: "error",
    when: "An undo or a retirement has removed the version from the origin, or a new version would be built with a subordinate that was undone. An event from CONTROL or development also gets this if the version was undone in CONTROL or test after the plan was made.",
    wayOut: "Release the version to that status again, or take the object off the list.",
  },
  "baseline-differs": {
    severity: "error",
    when: "The event deploys a baseline, and the destination has changed since the plan was made. The plan would leave a difference, or remove another version than the approved one.",
    wayOut: "Validate the event again.",
  },
  "backed-out-version": {
    severity: "warning",
    when: "An earlier release of this version to the destination was undone, or the version is currently undone in another status.",
    wayOut: "Make sure that the reason for the undo no longer applies, or release a corrected version.",
  },
  gate: {
    severity: "error",
    except: { severity: "warning", when: "it is an emergency release" },
    when: "A result that the path requires is absent or has failed for these exact versions, or they have not been in the origin for long enough.",
    wayOut: "Have the result reported, or wait. The finding then clears by itself.",
  },
  "deleted-in-branch": {
    severity: "warning",
    when: "The event takes what a git branch has changed. The branch deletes or renames this object, and the destination still holds it.",
    wayOut: "Retire it from the destination.",
  },
  "type-not-allowed": {
    severity: "error",
    when: "The event would bring a new object of a foreign type that the application's settings do not allow.",
    wayOut: "Take the object off the list, or allow its type in the application's settings.",
  },
  "failed-job": {
    severity: "warning",
    when: "An earlier event put this version in place, and its job failed or never ran.",
    wayOut: "Make sure that it does not matter, or release the version there again with that job.",
  },
  "partial-change": {
    severity: "warning",
    when: "The object was changed together with other objects in an earlier event, and those others would not reach the destination. At most 20 objects get this finding for one earlier event.",
    wayOut: "Add the other objects of that event.",
  },
  "other-messages": {
    severity: "error",
    waivable: true,
    when: "The event promotes single messages, and their version of the message file would also change other messages in the destination.",
    wayOut:
      "Promote the events that changed those messages first, and validate again. Or have the finding waived, to take those messages along.",
  },
  "stale-loadable": {
    severity: "error",
    except: { severity: "warning", when: "the destination gets no loadables, as on the way to CONTROL" },
    waivable: true,
    when: "The source of the object or of a subordinate has changed, but the loadable is still that of an earlier version.",
    wayOut: "Compile the object, and release both files.",
  },
  "compile-error": {
    severity: "error",
    except: { severity: "warning", when: "user exit 6 lets the object be released uncompiled" },
    when: "The compile command failed at validation, or did not end within its time limit.",
    wayOut: "Mend the source, and validate again. If the cause was outside the sources, compile again.",
  },
  "stale-compile": {
    severity: "error",
    when: "A subordinate has changed since validation compiled the object, so the approved loadable is out of date.",
    wayOut: "Validate again, and have the new plan approved.",
  },
  "stale-job": {
    severity: "error",
    when: "Since validation, another event has changed which steps the event's job, or the job that runs on undo, needs for the object.",
    wayOut: "Validate again, and have the new plan approved.",
  },
  "missing-subordinate": {
    severity: "error",
    except: {
      severity: "warning",
      when: "the object is not Natural, or the subordinate has been absent since the import",
    },
    when: "Something that the object is compiled with, such as a copycode or a data area, cannot be found.",
    wayOut: "Add it to the event, or list it as a system object.",
  },
  "missing-callee": {
    severity: "warning",
    except: { severity: "error", when: "applymod 11 is on" },
    when: "The destination would lack something that the object calls.",
    wayOut: "Add it to the event, release it first, or list it as a system object.",
  },
  "still-used": {
    severity: "error",
    waivable: true,
    when: "The object uses a name that the change takes away: an object that leaves or changes its type, or a subroutine, function, class, map or entry that is no longer defined.",
    wayOut: "In the same event, change or retire the object that uses the name.",
  },
  "interface-mismatch": {
    ...aboutSource,
    when: "A call's operands do not fit the callee's parameters. The finding is about the caller.",
    wayOut: "Change both sides alike, and release them in one event or group.",
  },
  "undefined-name": {
    ...aboutSource,
    when: "A field, variable, paragraph, column, map field or JCL symbol is used and not declared. The finding is about the object that uses the name.",
    wayOut: "Keep the declaration, or change the object that uses the name and release that object too.",
  },
  "layout-mismatch": {
    ...aboutSource,
    when: "Two sides of one record, view or data set disagree on length, offset or format.",
    wayOut: "Change both sides alike, and release them in one event or group.",
  },
  "missing-dd": {
    ...aboutSource,
    when: "A step lacks a DD that its program opens. The finding is about the job or procedure.",
    wayOut: "Add the DD statement, and release the job with the program.",
  },
  "syntax-error": {
    ...aboutSource,
    when: "A block is left open or closed twice, or a JCL statement is invalid.",
    wayOut: "Mend the line that it names.",
  },
  "not-checked": {
    severity: "note",
    when: "A check could not be made: a subordinate or callee is missing, a target is dynamic, or a construct is not understood.",
    wayOut: "Check that line yourself.",
  },
  "stale-user": {
    severity: "warning",
    except: { severity: "note", when: "only comments, line numbers or spacing differ" },
    when: "The object stays in the destination, and was built with another version of something that the event brings.",
    wayOut: "Add the object to the event, so that it is rebuilt.",
  },
  "stale-subordinate": {
    severity: "warning",
    when: "The destination would hold another version of a subordinate than the object was built with.",
    wayOut: "Add that version of the subordinate, or rebuild the object.",
  },
  "view-security": {
    severity: "error",
    when: "The object refers to a DDM that is disallowed, or changes one that is access only.",
    wayOut: "Change the source, or have an administrator change the application's view security.",
  },
  undocumented: {
    severity: "error",
    when: "A Natural program has no entry in the dictionary, under the XREF mode DOC or FORCE.",
    wayOut: "Add or redocument its entry.",
  },
  "unreadable-source": {
    severity: "warning",
    when: "A part of the source could not be read, so its references may be incomplete.",
    wayOut: "Mend the line that it names.",
  },
  "dynamic-call": {
    severity: "note",
    when: "The name of a called object is known only at run time.",
    wayOut: "Check by hand that the destination has the called object.",
  },
  drift: {
    severity: "error",
    waivable: true,
    when: "The event would overwrite a file in test or production that Paceline did not put there, or a branch there has moved on.",
    wayOut:
      "Restore the released file. If you waive the finding instead, Paceline saves a copy of the changed file before overwriting it.",
  },
  "local-change": {
    severity: "error",
    when: "A check-out or a retirement would overwrite edits in development or maintenance.",
    wayOut: "Release the edits first, or let the event replace edited files (REPLACE,Y).",
  },
  "encoding-mismatch": {
    severity: "error",
    when: "A source would be written in another code page than the destination's .gitattributes promise for its path.",
    wayOut: "Release a source in that code page, or take the attribute off the path.",
    waivable: true,
  },
  "path-taken": {
    severity: "error",
    when: "A symbolic link, a folder or another object's file is already at the path where the file would go.",
    wayOut: "Remove or rename what is in the way.",
  },
  "still-placed": {
    severity: "error",
    when: "An object would leave CONTROL while test or production holds it.",
    wayOut: "Retire it there first.",
  },
  "checked-out": {
    severity: "warning",
    when: "The object is checked out to maintenance.",
    wayOut: "Talk to whoever has checked the object out, since one of you will have to merge.",
  },
  translated: {
    severity: "note",
    except: {
      severity: "warning",
      when: "its loadable keeps the old numbers, or it is no longer translated",
    },
    when: "A DDM goes to the destination with another DBID or FNR than it has there or in its stored source.",
    wayOut: "Check the numbers against the link's file translation table.",
  },
  "not-transferable": {
    severity: "error",
    except: { severity: "warning", when: "only a part of the object is left out" },
    when: "A SYSTRANS work file cannot hold the object.",
    wayOut: "Send a package, which carries everything.",
  },
  exit: {
    severity: "error",
    except: { severity: "note", when: "the exit only remarks on it" },
    when: "A user exit has refused the object.",
    wayOut: "Do what its message says, or ask the operator.",
  },
  "archived-version": {
    severity: "error",
    when: "The version, or one that it was built with, is archived.",
    wayOut: "Restore it, or use another version.",
  },
  "purged-version": {
    severity: "error",
    except: { severity: "warning", when: "it is only a subordinate, so the object can still run" },
    when: "The version, or one that it was built with, has been purged.",
    wayOut: "Use another version.",
  },
  "deactivated-version": {
    severity: "error",
    when: "The version, or one that it would be built with, is deactivated.",
    wayOut: "Use another version, or have an administrator reactivate it.",
  },
  "version-kept": {
    severity: "error",
    except: { severity: "warning", when: "the run can skip the version" },
    when: "A listed version may not be archived, restored or retired, for instance because of the retention rules.",
    wayOut: "Take the version off the list, or remove the reason why it is kept.",
  },
  "undo-lost": {
    severity: "warning",
    when: "Without this old version, a current release in test or production could no longer be undone.",
    wayOut: "Take it off the list, or archive it instead.",
  },
} as const satisfies Record<string, Explanation>;

type Catalogue = typeof findingCatalogue;
export type FindingCode = keyof Catalogue;

/** Takes any text, since a stored finding may come from another release. */
export function explainFinding(code: string): Explanation | undefined {
  return Object.hasOwn(findingCatalogue, code) ? findingCatalogue[code as FindingCode] : undefined;
}

export const waivableCodes = Object.keys(findingCatalogue).filter((code) => explainFinding(code)?.waivable);

/** The code and severity for a new finding. `isException` says that the catalogue's `except` applies. */
export function raise<Code extends FindingCode>(
  code: Code,
  isException?: Catalogue[Code] extends { except: object } ? boolean : never,
): { code: Code; severity: Severity } {
  const { severity, except }: Explanation = findingCatalogue[code];
  return { code, severity: isException && except ? except.severity : severity };
}
