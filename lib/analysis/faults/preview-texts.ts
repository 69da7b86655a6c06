import { z } from "zod";
import { describeUse } from "@/lib/analysis/xref/describe-use";
import { UserFinder } from "@/lib/analysis/xref/find-users";
import { type Member, memberKey, type Shelf } from "@/lib/analysis/xref/shelf";
import { type Application, findApplication, type Status } from "@/lib/estate/applications/find";
import { hashOf } from "@/lib/platform/contents/packed";
import type { Database } from "@/lib/platform/runtime/database";
import { scanKey, type ScanRow, scanRow } from "@/lib/platform/scans/scan-row";
import { severity } from "@/lib/platform/vocabulary/finding";
import { raise, severities } from "@/lib/text/findings";
import { groupBy } from "@/lib/text/formats/group-by";
import { CheckedStatus } from "./checked-status";
import { examineChange } from "./examine-change";
import { importedStatus } from "./imported-status";
import { loadTexts } from "./load-texts";
import { contentKey } from "./resolver";

export interface EditedText {
  application: string;
  name: string;
  type: string;
  text: string;
}

const place = z.object({ application: z.string(), object: z.string(), type: z.string(), line: z.number() });

export const previewView = z.object({
  findings: z.array(
    place.extend({
      code: z.string(),
      severity,
      message: z.string(),
      cause: z.string(),
      /** Tells it from the object's other findings, whichever line it is on. */
      subject: z.string(),
      other: place.optional(),
    }),
  ),
  /** How many objects were checked: those that differ, and those that they can affect. */
  objects: z.number(),
  calls: z.object({ checked: z.number(), total: z.number() }),
  /** What changes for the users of each object. */
  changes: z.array(
    z.object({ application: z.string(), name: z.string(), type: z.string(), changes: z.array(z.string()) }),
  ),
});

type Preview = z.output<typeof previewView>;

/** A text that is not stored, as a member that a shelf can take, with the scan that the shelf needs for it. */
export function unstoredMember({ application, name, type, text }: EditedText): {
  member: Member;
  scan: ScanRow;
} {
  const bytes = Buffer.from(text);
  const member: Member = {
    ...{ application, name, type, source: hashOf(bytes), codePage: "utf-8" },
    ...{ sourcePath: null, loadable: null, loadablePath: null },
  };
  return { member, scan: scanRow(member, bytes) };
}

function placeOf({ application, name, type }: Member, line: number): z.output<typeof place> {
  return { application, object: name, type, line };
}

/** What these texts would break if they went into a status, and all that uses them were compiled again. Nothing is stored. */
export async function previewTexts(
  db: Database,
  status: Status,
  texts: readonly EditedText[],
): Promise<Preview> {
  const before = new CheckedStatus(db, new UserFinder(db, status), { binding: "rebuilt" });
  const held = await before.holding(texts);
  const heldTexts = await loadTexts(db, [...held.values()]);
  const edits = texts
    .filter((each) => {
      const had = held.get(memberKey(each));
      return had?.type !== each.type || heldTexts.get(scanKey(had)) !== each.text;
    })
    .map((each) => ({ ...unstoredMember(each), text: each.text }));
  const byContent = new Map(edits.map(({ member, text }) => [contentKey(member), text]));
  const change = (shelf: Shelf): void => {
    for (const { member, scan } of edits)
      if (member.application === shelf.application.name)
        shelf.put([member]).unstored.set(scanKey(member), scan);
  };
  const after = new CheckedStatus(db, new UserFinder(db, { ...status, change }), {
    binding: "rebuilt",
    readUnstored: async () => byContent,
  });
  const imported = new CheckedStatus(db, new UserFinder(db, importedStatus), { binding: "as-built" });
  const changed = edits.map(({ member }) => member);
  const examined = await examineChange(db, { before, after, imported }, { changed });

  const findings = await lostNames(
    db,
    before,
    after,
    changed.flatMap((member) => held.get(memberKey(member)) ?? []),
  );
  const calls = { checked: 0, total: 0 };
  const levels = new Map<string, Application["checkLevels"]>();
  for (const { member, introduced, checkedCalls, faults } of examined.values()) {
    calls.checked += checkedCalls;
    calls.total += checkedCalls + faults.filter(({ isCall }) => isCall).length;
    // As in an event, the settings are those of the application that changes.
    const { application } =
      changed.find((each) => each.application === member.application) ?? (changed[0] as Member);
    if (!levels.has(application))
      levels.set(application, (await findApplication(db, application)).checkLevels);
    for (const { other, line, ...fault } of introduced) {
      const level =
        fault.code === "not-checked" ? "note" : (levels.get(application)?.[fault.code] ?? "error");
      if (level !== "off")
        findings.push({
          ...fault,
          ...placeOf(member, line),
          severity: level,
          other: other && placeOf(other.member, other.line),
        });
    }
  }
  const changes = changed.flatMap((member) => {
    const said = examined.get(memberKey(member))?.changes ?? [];
    return said.length > 0 ? { ...member, changes: said } : [];
  });
  const rank = (finding: Preview["findings"][number]): number => severities.indexOf(finding.severity);
  findings.sort(
    (a, b) => rank(a) - rank(b) || (a.object === b.object ? a.line - b.line : a.object < b.object ? -1 : 1),
  );
  return { findings, objects: examined.size, calls, changes };
}

/** The uses of a subroutine, function, map or entry that the `replaced` versions define, and the new texts do not. */
async function lostNames(
  db: Database,
  before: CheckedStatus,
  after: CheckedStatus,
  replaced: readonly Member[],
): Promise<Preview["findings"]> {
  const findings: Preview["findings"] = [];
  for (const [name, own] of groupBy(replaced, ({ application }) => application)) {
    const application = await findApplication(db, name);
    for (const { user, reference, target } of await before.finder.strandedIn(
      after.finder,
      application,
      own,
    )) {
      const cause = `${target.name} no longer defines ${reference.name}`;
      const message = `${user.name} line ${reference.line} uses ${reference.name} (${describeUse(reference)}), but ${cause}.`;
      findings.push({
        ...raise("still-used"),
        ...placeOf(user, reference.line),
        message,
        cause,
        subject: reference.name,
      });
    }
  }
  return findings;
}
