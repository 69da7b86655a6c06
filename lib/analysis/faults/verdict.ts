import type { Member } from "@/lib/analysis/xref/shelf";
import { needKey, parseNeedKey } from "@/lib/platform/scans/needs";
import { scanKey } from "@/lib/platform/scans/scan-row";
import type { Report } from "@/lib/text/checking/checker";
import type { Face } from "@/lib/text/checking/face";
import type { FaultText } from "@/lib/text/checking/fault";
import type { Source } from "@/lib/text/checking/source";
import { lookupOf } from "@/lib/text/languages/targets";
import type { Resolver } from "./resolver";

export interface MemberFault extends FaultText {
  other?: { member: Member; line: number };
}

/** What the checks found in one object of a status. Messages say "now" of every other side. */
export interface Verdict {
  member: Member;
  faults: MemberFault[];
  checkedCalls: number;
  face: Face;
  /** All that was read for it: its subordinates, what it calls, and their subordinates. */
  read: Member[];
  /** See `Inspection.affects`. */
  affected: Member[];
  /** For a job, the data sets for which it looked at other jobs. */
  dataSets: string[];
}

/**
 * A verdict that names no application. An object is 0 for the one that was checked, n for what look-up n found, and -n for
 * the nth of all the jobs in `searched`.
 */
interface Stored extends Pick<Verdict, "checkedCalls" | "face"> {
  asked: [from: number, need: string, found: string | null][];
  searched: [dataSet: string, jobs: string[]][];
  faults: (FaultText & { other?: [object: number, line: number] })[];
  affected: number[];
}

/** Each job that names a data set lists all the others that do, so the store would grow with the square of their number. */
const MOST_JOBS_STORED = 1000;

const identify = (member: Member): string => `${member.name} ${scanKey(member)}`;
const byIdentity = (a: Member, b: Member): number => (identify(a) < identify(b) ? -1 : 1);

export function withoutNow(fault: MemberFault): MemberFault {
  return {
    ...fault,
    message: fault.message.replaceAll(" now ", " "),
    cause: fault.cause.replaceAll(" now ", " "),
  };
}

export function verdictOf(report: Report, face: Face, memberOf: (source: Source) => Member): Verdict {
  return {
    member: memberOf(report.source),
    faults: report.faults.map(({ other, ...fault }) => ({
      ...fault,
      other: other && { member: memberOf(other.source), line: other.line },
    })),
    checkedCalls: report.calls.checked,
    face,
    read: [...new Set(report.asked.flatMap(({ found }) => found ?? []))].map(memberOf),
    affected: report.affected.map(memberOf),
    dataSets: [...report.searched.keys()],
  };
}

/** Nothing where the report rests on too many other jobs. */
export function verdictJson(
  report: Report,
  face: Face,
  memberOf: (source: Source) => Member,
): string | undefined {
  const numbers = new Map([[report.source, 0]]);
  const searched: Stored["searched"] = [];
  let jobs = 0;
  for (const [dataSet, found] of report.searched) {
    if (jobs + found.length > MOST_JOBS_STORED) return undefined;
    const sorted = found.toSorted((a, b) => byIdentity(memberOf(a), memberOf(b)));
    searched.push([dataSet, sorted.map((job) => identify(memberOf(job)))]);
    for (const job of sorted) {
      jobs++;
      if (!numbers.has(job)) numbers.set(job, -jobs);
    }
  }
  const asked = new Map<string, Stored["asked"][number]>();
  for (const { reference, from, found } of report.asked) {
    const need = lookupOf(reference, from.type);
    const number = numbers.get(from);
    if (number === undefined) return undefined;
    if (!need) continue;
    const key = needKey(need);
    asked.set(`${number} ${key}`, [number, key, found ? identify(memberOf(found)) : null]);
    if (found && !numbers.has(found)) numbers.set(found, asked.size);
  }
  const faults = report.faults.map(({ other, ...fault }): Stored["faults"][number] => ({
    ...fault,
    other: other && [numbers.get(other.source) ?? 0, other.line],
  }));
  const stored: Stored = {
    asked: [...asked.values()],
    searched,
    faults,
    affected: report.affected.flatMap((job) => numbers.get(job) ?? []),
    checkedCalls: report.calls.checked,
    face,
  };
  return JSON.stringify(stored);
}

/**
 * Makes a function that answers the stored verdict if its look-ups give the same contents here, null if they do not, and
 * undefined while the resolver has to catch up.
 */
export function recall(json: string, member: Member): (resolver: Resolver) => Verdict | null | undefined {
  const { asked, searched, faults, affected, ...rest }: Stored = JSON.parse(json);
  const objects: (Member | null | undefined)[] = [member];
  return (resolver) => {
    const jobs = recallJobs(searched, member, resolver);
    if (jobs === null) return null;
    const objectOf = (number: number): Member | null | undefined =>
      number < 0 ? jobs?.[-number - 1] : objects[number];
    let isKnown = jobs !== undefined;
    for (const [at, [number, need, expected]] of asked.entries()) {
      if (objects[at + 1] !== undefined) continue;
      const from = objectOf(number);
      const found = from ? resolver.resolve(parseNeedKey(need), from, need) : undefined;
      if (found === undefined) isKnown = false;
      else if ((found?.source ? identify(found) : null) !== expected) return null;
      objects[at + 1] = found;
    }
    if (!isKnown) return undefined;
    return {
      ...rest,
      member,
      faults: faults.map(({ other, ...fault }) => ({
        ...fault,
        other: other && { member: objectOf(other[0]) as Member, line: other[1] },
      })),
      read: [...new Set(objects.slice(1).filter((found): found is Member => Boolean(found)))],
      affected: affected.map((number) => objectOf(number) as Member),
      dataSets: searched.map(([dataSet]) => dataSet),
    };
  };
}

/** All the jobs in the order of `searched`, if the same ones name its data sets here. */
function recallJobs(
  searched: Stored["searched"],
  from: Member,
  resolver: Resolver,
): Member[] | null | undefined {
  const found = searched.map(([dataSet]) => resolver.jobsNaming(dataSet, from)?.toSorted(byIdentity));
  if (!found.every((jobs) => jobs !== undefined)) return undefined;
  return found.every((jobs, at) => jobs.map(identify).join() === searched[at]?.[1].join())
    ? found.flat()
    : null;
}
