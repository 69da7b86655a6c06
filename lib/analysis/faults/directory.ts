import type { UserFinder } from "@/lib/analysis/xref/find-users";
import type { BoundVersions, Linker } from "@/lib/analysis/xref/linker";
import type { Member } from "@/lib/analysis/xref/shelf";
import { findApplication } from "@/lib/estate/applications/find";
import { loadScans } from "@/lib/estate/objects/scan-store";
import type { PackedBatch } from "@/lib/platform/contents/packed";
import type { Database } from "@/lib/platform/runtime/database";
import type { Need } from "@/lib/platform/scans/needs";
import { scanKey } from "@/lib/platform/scans/scan-row";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { mentionedNames, mentionKeys } from "@/lib/text/languages/mentions";
import { loadPacked } from "./load-texts";
import { contentKey } from "./resolver";

/** What the checks need to know of a status. Questions and answers are plain data, so that a thread can ask too. */
export interface Directory {
  /** For each object, the subordinates with which it counts as compiled. They go before whatever a scope has. */
  bindings(members: readonly Member[]): Promise<(readonly Member[])[]>;
  /** For each need, the object that it leads to from an application. */
  lookUp(application: string, needs: readonly Need[]): Promise<(Member | null)[]>;
  /** For each data set, the jobs of an application and of its step applications that may name it. */
  jobsNaming(application: string, dataSets: readonly string[]): Promise<Member[][]>;
  /** The texts that are not stored, by `contentKey`, and the contents of the others. */
  texts(members: readonly Member[]): Promise<{ unstored: Map<string, string>; stored: PackedBatch[] }>;
}

/** Reads texts that are not stored, such as a workspace's files. It answers by `contentKey`, and may pass over any. */
export type ReadUnstored = (members: readonly Member[]) => Promise<Map<string, string>>;

/** Answers from the database, in a few statements for each question. Ask it one thing at a time. */
export class StatusDirectory implements Directory {
  private readonly linkers = new Map<string, Linker>();
  private readonly bound = new Map<string, readonly Member[]>();
  private readonly copies = new Map<number, Member>();

  constructor(
    private readonly db: Database,
    private readonly finder: UserFinder,
    private readonly loadBindings: (members: readonly Member[]) => Promise<BoundVersions>,
    private readonly readUnstored?: ReadUnstored,
  ) {}

  async bindings(members: readonly Member[]): Promise<(readonly Member[])[]> {
    const fresh = members.filter((member) => !this.bound.has(contentKey(member)));
    if (fresh.length > 0) {
      const boundOf = await this.loadBindings(fresh);
      for (const member of fresh)
        this.bound.set(contentKey(member), boundOf(member)?.map(this.oneCopyOf) ?? []);
    }
    return members.map((member) => this.bound.get(contentKey(member)) ?? []);
  }

  async lookUp(application: string, needs: readonly Need[]): Promise<(Member | null)[]> {
    const linker = await this.linkerOf(application);
    await linker.resolve(needs);
    return needs
      .map((need) => linker.subordinate(need) ?? null)
      .map((found) => found && this.oneCopyOf(found));
  }

  async jobsNaming(application: string, dataSets: readonly string[]): Promise<Member[][]> {
    const { scope } = await this.linkerOf(application);
    const keys = [...new Set(dataSets.flatMap((dataSet) => mentionKeys(dataSet)))];
    const byKey = new Map<string, Member[]>();
    for (const shelf of scope.shelves) {
      const jobs = (await shelf.mentioning(keys)).filter(({ type }) => objectType(type).language === "jcl");
      const scans = await loadScans(this.db, jobs, shelf.unstored);
      for (const job of jobs) {
        const scan = scans.get(scanKey(job));
        for (const key of scan ? mentionedNames(scan) : [])
          if (!byKey.get(key)?.push(job)) byKey.set(key, [job]);
      }
    }
    return dataSets.map((dataSet) => [
      ...new Set(mentionKeys(dataSet).flatMap((key) => byKey.get(key) ?? [])),
    ]);
  }

  async texts(members: readonly Member[]): ReturnType<Directory["texts"]> {
    const unstored = (await this.readUnstored?.(members)) ?? new Map<string, string>();
    const others = members.filter((member) => !unstored.has(contentKey(member)));
    return { unstored, stored: await loadPacked(this.db, others) };
  }

  /** Each answer from the database or from a thread has its own copies of the versions that it names. */
  readonly oneCopyOf = (member: Member): Member => {
    if (member.versionId === undefined) return member;
    const copy = this.copies.get(member.versionId);
    if (!copy) this.copies.set(member.versionId, member);
    // An edit that is being previewed may stand in for the version.
    return copy?.source === member.source ? copy : member;
  };

  async linkerOf(application: string): Promise<Linker> {
    const linker =
      this.linkers.get(application) ??
      (await this.finder.linkerFor(await findApplication(this.db, application)));
    this.linkers.set(application, linker);
    return linker;
  }
}
