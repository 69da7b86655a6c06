import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { pauser } from "@/lib/platform/runtime/pauser";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { changedViews } from "@/lib/text/checking/changed-views";
import { describeChanges } from "@/lib/text/checking/describe-changes";
import { isBroughtIn } from "@/lib/text/checking/source";
import { newFaults, settledBy } from "@/lib/text/checking/new-faults";
import type { CheckedStatus } from "./checked-status";
import { contentKey } from "./resolver";
import { type MemberFault, type Verdict, withoutNow } from "./verdict";

export interface States {
  before: CheckedStatus;
  after: CheckedStatus;
  /** The objects as they came under control. It stands in for `before` where that lacks one side of a fault. */
  imported: CheckedStatus;
  /** Whether an object goes on running as it was compiled, although `after` gives it new subordinates. */
  staysCompiled?: (member: Member) => boolean;
}

/** An object after a change, beside the same object before it, or else as it was imported. */
export interface Examined extends Omit<Verdict, "face"> {
  /** The faults that it did not have then, with "now" only where the other side has changed. */
  introduced: MemberFault[];
  /** What differs for its users, in words. */
  changes: string[];
  /** The subordinates from other applications, before and after, whose fields `changes` may name. */
  borrowed: Member[];
  /** The names of the fields that it declared for its users, and no longer does. */
  dropped: string[];
  /** Whether `Face.checksum` and `Face.files` differ, and whether it has any of the latter. */
  differs: boolean;
  filesDiffer: boolean;
  hasFiles: boolean;
  wasHeld: boolean;
  /** The data sets that it had before, and has no longer. */
  formerDataSets: string[];
}

/** By `memberKey`. `wantsImported` says whether a new object is worth reading as it was imported, even if it has no fault. */
export async function examine(
  { before, after, imported, staysCompiled }: States,
  members: readonly Member[],
  wantsImported: (key: string) => boolean,
): Promise<Map<string, Examined>> {
  const verdicts = await after.verdicts(members);
  const others = [...verdicts.values()].flatMap(({ faults }) =>
    faults.flatMap(({ other }) => other?.member ?? []),
  );
  const held = await before.holding([...members, ...new Set(others)]);
  const earlier = await before.verdicts(members.flatMap((member) => held.get(memberKey(member)) ?? []));
  const fresh = new Map(
    [...verdicts].map(([key, { faults }]) => [key, newFaults(faults, earlier.get(key)?.faults ?? [])]),
  );

  // The import excuses a fault only if the status could not have had it. Where it could, and did not, someone had mended it.
  const couldHave = (key: string, { other }: MemberFault): boolean =>
    held.has(key) && (!other || held.has(memberKey(other.member)));
  const doubtful = [...verdicts].filter(
    ([key]) =>
      (!held.has(key) && wantsImported(key)) ||
      fresh.get(key)?.some((fault) => fault.code !== "not-checked" && !couldHave(key, fault)),
  );
  const first = await imported.holding(doubtful.map(([, { member }]) => member));
  const atImport = await imported.verdicts(doubtful.flatMap(([key]) => first.get(key) ?? []));

  const examined = new Map<string, Examined>();
  const pause = pauser();
  for (const [key, verdict] of verdicts) {
    await pause();
    const { face, ...rest } = verdict;
    const had = earlier.get(key) ?? atImport.get(key);
    const kept = new Set(
      had && face.checksum !== had.face.checksum ? face.fields.map(({ name }) => name) : undefined,
    );
    const sinceImport = new Set(newFaults(verdict.faults, atImport.get(key)?.faults ?? []));
    const introduced =
      fresh.get(key)?.filter((fault) => couldHave(key, fault) || sinceImport.has(fault)) ?? [];
    const [differs, filesDiffer] = [
      face.checksum !== had?.face.checksum,
      face.files !== (had?.face.files ?? ""),
    ];
    examined.set(key, {
      ...rest,
      formerDataSets: earlier.get(key)?.dataSets.filter((name) => !rest.dataSets.includes(name)) ?? [],
      dropped: had && differs ? had.face.fields.flatMap(({ name }) => (kept.has(name) ? [] : name)) : [],
      introduced: [
        ...settledBy(had?.face.traits, introduced).map((fault) =>
          isNewTo(had, fault) ? fault : withoutNow(fault),
        ),
        ...(had ? viewFaults(had, verdict, !staysCompiled?.(verdict.member)) : []),
      ],
      borrowed: [...(had?.read ?? []), ...verdict.read].filter(
        ({ application, type }) =>
          application !== verdict.member.application && isBroughtIn(objectType(type)),
      ),
      changes: had && (differs || filesDiffer) ? describeChanges(had.face, face) : [],
      ...{ differs, filesDiffer, hasFiles: face.files !== "", wasHeld: held.has(key) },
    });
  }
  return examined;
}

/** "FEE-N now takes" is right only if the caller has not met this FEE-N before. */
function isNewTo(had: Verdict | undefined, { other }: MemberFault): boolean {
  if (!had || !other) return false;
  return ![had.member, ...had.read].some((read) => contentKey(read) === contentKey(other.member));
}

function viewFaults(had: Verdict, { member, face, read }: Verdict, isRebuilt: boolean): MemberFault[] {
  if (had.member.source !== member.source) return [];
  return changedViews(member.name, had.face.taken, face.taken, isRebuilt).map(({ ddm, ...fault }) => {
    const other = read.find(({ name, type }) => name === ddm && type === "V");
    return { ...fault, other: other && { member: other, line: 1 } };
  });
}
