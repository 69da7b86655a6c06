import { sql } from "drizzle-orm";
import { applications } from "@/db/applications";
import type { Application } from "@/lib/estate/applications/find";
import { loadScans } from "@/lib/estate/objects/scan-store";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { namesWithLanguage } from "@/lib/platform/scans/needs";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { mentionKeys } from "@/lib/text/languages/mentions";
import { type LinkedObject, Linker, type LinkOptions, type ResolvedReference } from "./linker";
import { keysOfIncluded, type Mention } from "./mention-index";
import type { ScopeStatus } from "./scope";
import { type Member, memberKey } from "./shelf";

export interface Usage {
  user: Member;
  reference: ResolvedReference;
  target: Member;
}

/** The keys under which a source that refers to one of these objects may be indexed. */
async function keysFor(db: Database, linker: Linker, targets: readonly Member[]): Promise<string[]> {
  const scans = await loadScans(db, targets, linker.scope.own.unstored);
  const entryPoints = [...scans.values()].flatMap((scan) => scan.entryPoints.map(({ name }) => name));
  const inAnyLanguage = targets
    .filter(({ type }) => objectType(type).namespace === "natural")
    .flatMap(({ name }) => namesWithLanguage(name));
  return [...targets.map(({ name }) => name), ...entryPoints].flatMap(mentionKeys).concat(inAnyLanguage);
}

/** Links every object that may have a reference indexed under one of `keys`, in itself or in what it brings in. */
export async function* linkCandidates(
  linker: Linker,
  keys: readonly string[],
  options: LinkOptions,
): AsyncGenerator<LinkedObject[]> {
  yield* linker.link(await findCandidates(linker, keys), options);
}

async function findCandidates(linker: Linker, keys: readonly string[]): Promise<Member[]> {
  const candidates = new Map<string, Member>();
  const asked = new Set<string>();
  for (let round = [...new Set(keys)]; round.length > 0;) {
    for (const key of round) asked.add(key);
    const found = await linker.scope.own.mentioning(round);
    for (const member of found) candidates.set(memberKey(member), member);
    // What brings the name in may stand in a step application, or only in CONTROL.
    const elsewhere: Member[] = [];
    for (const shelf of new Set([...linker.scope.shelves, ...linker.building.shelves])) {
      if (shelf !== linker.scope.own) elsewhere.push(...(await shelf.mentioning(round)));
    }
    round = keysOfIncluded([...found, ...elsewhere]).filter((key) => !asked.has(key));
  }
  return [...candidates.values()];
}

/** The objects of the linker's own application that may use the targets, and a way to learn how some of them do. */
export async function suspectUsers(
  db: Database,
  linker: Linker,
  targets: readonly Member[],
): Promise<{ suspects: Member[]; usagesIn(some: readonly Member[]): Promise<Usage[]> }> {
  const wanted = new Map(targets.map((target) => [memberKey(target), target]));
  const keys = new Set(await keysFor(db, linker, targets));
  return {
    suspects: await findCandidates(linker, [...keys]),
    async usagesIn(some) {
      const usages: Usage[] = [];
      for await (const chunk of linker.link(some, { keep: ({ name }) => keys.has(name) })) {
        for (const { member: user, references } of chunk) {
          for (const reference of references) {
            for (const found of reference.targets) {
              const target = wanted.get(memberKey(found));
              if (target) usages.push({ user, reference, target });
            }
          }
        }
      }
      return usages;
    },
  };
}

/** The references to these objects from the linker's own application. */
export async function findUsers(db: Database, linker: Linker, targets: readonly Member[]): Promise<Usage[]> {
  const { suspects, usagesIn } = await suspectUsers(db, linker, targets);
  return usagesIn(suspects);
}

/** The references that lead to one of `targets` in `before`, and to nothing in its place in `after`. */
async function findStranded(
  db: Database,
  before: Linker,
  after: Linker,
  targets: readonly Member[],
): Promise<Usage[]> {
  const wanted = new Map(targets.map((target) => [memberKey(target), target]));
  // Looking for the users of a whole application that leaves would be long work for nothing.
  if (await after.scope.own.isEmpty()) return [];
  const keys = new Set(await keysFor(db, before, targets));
  const stranded: Usage[] = [];
  for await (const chunk of linkCandidates(after, [...keys], { keep: ({ name }) => keys.has(name) })) {
    await before.scope.resolve(
      chunk.flatMap(({ references }) => references.flatMap(({ need }) => need ?? [])),
    );
    for (const { member: user, references } of chunk) {
      for (const reference of references) {
        const had = (reference.need && before.scope.find(reference.need)) ?? [];
        for (const key of had.map(memberKey)) {
          const target = wanted.get(key);
          // A subroutine may have moved to another object. The same name in another application is no stand-in.
          const standsIn = (now: Member): boolean =>
            memberKey(now) === key ||
            (now.application === target?.application &&
              !had.some((was) => memberKey(was) === memberKey(now)));
          if (target && !reference.targets.some(standsIn)) stranded.push({ user, reference, target });
        }
      }
    }
  }
  return stranded;
}

/** The application, those that search it, and those with the ids in `also`. */
export function reachingApplications(
  db: Database,
  application: Application,
  also: readonly number[] = [],
): Promise<Application[]> {
  const { id } = application;
  const reaches = sql`id = ${id} or ${id} = any(step_application_ids) or predict_application_id = ${id}
    or id in (select application_id from links l where ${id} = any(l.step_application_ids)) or id = any(${array(also, "int")})`;
  return db
    .select()
    .from(applications)
    .where(reaches)
    .orderBy(sql`id <> ${id}`, applications.name);
}

/** Finds users in one status across applications. It keeps its linkers, for those who ask level after level. */
export class UserFinder {
  private readonly linkers = new Map<number, Linker>();
  /** Hundreds of applications may have a program of one name, and each would ask the same. */
  private readonly withJobs = new Map<string, number[]>();

  constructor(
    private readonly db: Database,
    private readonly status: ScopeStatus,
  ) {}

  async linkerFor(application: Application): Promise<Linker> {
    const linker =
      this.linkers.get(application.id) ?? (await Linker.inStatus(this.db, application, this.status));
    this.linkers.set(application.id, linker);
    return linker;
  }

  /** The ids of the applications with a job that names one of these programs. A job can run one from any library. */
  async withJobsNaming(programs: readonly string[]): Promise<number[]> {
    const fresh = programs.filter((name) => !this.withJobs.has(name));
    const query = sql`select p.name, array_agg(distinct o.application_id) as ids from unnest(${array(fresh, "text")}) p(name),
        lateral (select content from scans where mentions @> array[p.name] and type in ('3JCL', '3PRC') offset 0) s,
        lateral (select object_id from versions where source = s.content offset 0) v,
        lateral (select application_id from objects where id = v.object_id offset 0) o
      group by p.name`;
    const found = fresh.length > 0 ? await rows<{ name: string; ids: number[] }>(this.db, query) : [];
    for (const name of fresh) this.withJobs.set(name, []);
    for (const { name, ids } of found) this.withJobs.set(name, ids);
    return [...new Set(programs.flatMap((name) => this.withJobs.get(name) ?? []))];
  }

  /** `targets` belong to `application`. */
  async usersOf(application: Application, targets: readonly Member[]): Promise<Usage[]> {
    const found: Usage[][] = [];
    for (const { other } of await this.reaching(application, targets))
      found.push(await findUsers(this.db, await this.linkerFor(other), targets));
    return found.flat();
  }

  /** The uses of `targets` that would lead nowhere in `after`, which is this status once it has been changed. */
  async strandedIn(
    after: UserFinder,
    application: Application,
    targets: readonly Member[],
  ): Promise<Usage[]> {
    const found: Usage[][] = [];
    for (const { other } of await this.reaching(application, targets))
      found.push(
        await findStranded(this.db, await this.linkerFor(other), await after.linkerFor(other), targets),
      );
    return found.flat();
  }

  /** The applications that may use the targets. With an index, those that cannot are left out, and the others have their suspects. */
  async reaching(
    application: Application,
    targets: readonly Member[],
  ): Promise<{ other: Application; suspects?: Mention[] }[]> {
    const programs = targets.filter(({ type }) => type === "P").map(({ name }) => name);
    const all = await reachingApplications(this.db, application, await this.withJobsNaming(programs));
    if (!this.status.mentions || all.length === 1) return all.map((other) => ({ other }));
    const found = await this.status.mentions.suspects(
      await keysFor(this.db, await this.linkerFor(application), targets),
    );
    // The own application may have files that no status holds.
    return all.flatMap((other) =>
      other.id === application.id
        ? { other }
        : found.has(other.id)
          ? { other, suspects: found.get(other.id) }
          : [],
    );
  }
}
