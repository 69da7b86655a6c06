import { reachingApplications, suspectUsers } from "@/lib/analysis/xref/find-users";
import type { Linker } from "@/lib/analysis/xref/linker";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { findApplication } from "@/lib/estate/applications/find";
import type { Database } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { groupBy } from "@/lib/text/formats/group-by";
import { slices } from "@/lib/text/formats/slices";
import type { CheckedStatus } from "./checked-status";
import { examine, type Examined, type States } from "./examine";
import type { MemberFault } from "./verdict";

export interface SourceChange {
  /** The versions that it brings. */
  changed: readonly Member[];
  leaving?: readonly Member[];
  /** Objects that stay as they are, and that objects which the change brings may now meet. */
  met?: readonly Member[];
}

/** The verdicts on this many objects, before and after, are in memory at once. */
const CHUNK = 1800;

/** Past this many, new objects are not read a second time only to say how they differ from the import. */
const MOST_COMPARED = 500;

/**
 * Checks the objects that a change brings, and whatever they or those that it takes away can affect: their users, and where
 * a user then looks different from outside, its users too. Answers by `memberKey`.
 */
export async function examineChange(
  db: Database,
  states: States,
  { changed, leaving = [], met = [] }: SourceChange,
): Promise<Map<string, Examined>> {
  const examined = new Map<string, Examined>();
  const [brought, meeting] = [new Set(changed.map(memberKey)), new Set(met.map(memberKey))];
  const seen = new Set<string>();
  const isNew = (member: Member): boolean =>
    !seen.has(memberKey(member)) && Boolean(seen.add(memberKey(member)));
  const wantsImported = (key: string): boolean => !brought.has(key) || brought.size <= MOST_COMPARED;
  const deserted = [
    ...(await usersOf(db, states.after, leaving)),
    ...(await jobsSharing(db, states.after, await sharesOfLeaving(db, states, leaving))),
  ];
  let round = [...changed, ...met, ...deserted].filter(isNew);
  while (round.length > 0) {
    // The files of one folder tend to need the same subordinates and callees, which are then read once.
    round.sort((a, b) => ((a.sourcePath ?? "") < (b.sourcePath ?? "") ? -1 : 1));
    for (const some of slices(round, CHUNK))
      for (const [key, result] of await examine(states, some, wantsImported)) examined.set(key, result);
    const different: Member[] = [];
    const withOtherFiles: Member[] = [];
    const affected: Member[] = [];
    const shares: Share[] = [];
    for (const member of round) {
      const key = memberKey(member);
      const result = examined.get(key);
      // Those who stay have not been held against an object that is new here, however it was at the import.
      const arrives = (brought.has(key) && !result?.wasHeld) || meeting.has(key);
      if (arrives || result?.differs) different.push(member);
      if (arrives ? result?.hasFiles : result?.filesDiffer) withOtherFiles.push(member);
      affected.push(...(result?.affected ?? []));
      if (result && result.dataSets.length + result.formerDataSets.length > 0) shares.push(result);
    }
    const users = await usersOf(db, states.after, different);
    const callers = await allCallersOf(db, states.after, withOtherFiles);
    const sharing = await jobsSharing(db, states.after, shares);
    round = [...users, ...callers, ...affected, ...sharing].filter(isNew);
  }
  for (const result of examined.values())
    result.introduced = result.introduced.map((fault) => withDropper(fault, result, examined));
  return examined;
}

/** A rule sees only that a name is not declared. The change shows which subordinate declared it before. */
function withDropper(
  fault: MemberFault,
  { read }: Examined,
  examined: ReadonlyMap<string, Examined>,
): MemberFault {
  if (fault.code !== "undefined-name" || fault.other) return fault;
  const words = fault.subject.split(/[\s.]/);
  const member = read.find((each) =>
    examined.get(memberKey(each))?.dropped.some((name) => words.includes(name)),
  );
  return member
    ? {
        ...fault,
        message: `${fault.message} ${member.name} no longer declares it.`,
        other: { member, line: 1 },
      }
    : fault;
}

/** The objects of any application that may use one of these, in themselves or through a subordinate. */
async function usersOf(db: Database, status: CheckedStatus, targets: readonly Member[]): Promise<Member[]> {
  const found: Member[][] = [];
  for (const [name, own] of groupBy(targets, ({ application }) => application))
    for (const linker of await linkersReaching(db, status, name))
      found.push((await suspectUsers(db, linker, own)).suspects);
  return found.flat();
}

/** For an application and for those that search it, if the status holds anything of them. */
async function linkersReaching(db: Database, { finder }: CheckedStatus, name: string): Promise<Linker[]> {
  const linkers: Linker[] = [];
  for (const application of await reachingApplications(db, await findApplication(db, name))) {
    const linker = await finder.linkerFor(application);
    if (!(await linker.scope.own.isEmpty())) linkers.push(linker);
  }
  return linkers;
}

type Share = Pick<Examined, "member" | "dataSets" | "formerDataSets">;

async function sharesOfLeaving(
  db: Database,
  { before, after }: States,
  leaving: readonly Member[],
): Promise<Share[]> {
  const jobs: Member[] = [];
  const all = leaving.filter(({ type }) => objectType(type).language === "jcl");
  // Reading the jobs of a whole application that leaves would be long work for nothing.
  for (const [name, own] of groupBy(all, ({ application }) => application))
    if ((await linkersReaching(db, after, name)).length > 0) for (const job of own) jobs.push(job);
  const shares: Share[] = [];
  for (const some of slices(jobs, CHUNK))
    for (const { member, dataSets } of (await before.verdicts(some)).values())
      shares.push({ member, dataSets: [], formerDataSets: dataSets });
  return shares;
}

/**
 * The jobs that `Verdict.affected` cannot name: those with a data set that a job has given up, and those of the
 * applications that search the job's own.
 */
async function jobsSharing(db: Database, status: CheckedStatus, shares: readonly Share[]): Promise<Member[]> {
  const found: Member[][] = [];
  for (const [name, own] of groupBy(shares, ({ member }) => member.application)) {
    const former = new Set(own.flatMap(({ formerDataSets }) => formerDataSets));
    const all = new Set([...former, ...own.flatMap(({ dataSets }) => dataSets)]);
    for (const application of await reachingApplications(db, await findApplication(db, name))) {
      const dataSets = application.name === name ? former : all;
      if (dataSets.size === 0) continue;
      const jobs = await status.jobsNaming(application.name, [...dataSets]);
      found.push(jobs.filter((job) => job.application === application.name));
    }
  }
  return found.flat();
}

/** A job must have a DD for each file that its program opens, however deep in its calls. */
async function allCallersOf(
  db: Database,
  status: CheckedStatus,
  targets: readonly Member[],
): Promise<Member[]> {
  const callers = new Map(targets.map((target) => [memberKey(target), target]));
  for (let round = targets; round.length > 0;) {
    const users = await usersOf(db, status, round);
    round = users.filter(
      (user) => !callers.has(memberKey(user)) && objectType(user.type).language !== "natural",
    );
    for (const user of round) callers.set(memberKey(user), user);
  }
  return [...callers.values()];
}
