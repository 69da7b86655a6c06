import { loadBound } from "@/lib/analysis/builds/build";
import type { UserFinder } from "@/lib/analysis/xref/find-users";
import type { BoundVersions } from "@/lib/analysis/xref/linker";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { ahead } from "@/lib/platform/contents/ahead";
import { runTask } from "@/lib/platform/contents/threads";
import { answering, oneAtATime } from "@/lib/platform/runtime/conversation";
import type { Database } from "@/lib/platform/runtime/database";
import { pauser } from "@/lib/platform/runtime/pauser";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { Checker } from "@/lib/text/checking/checker";
import { languageRules } from "@/lib/text/checking/language-rules";
import type { Source } from "@/lib/text/checking/source";
import type { Unit } from "@/lib/text/checking/unit";
import { groupBy } from "@/lib/text/formats/group-by";
import { isBuilt } from "@/lib/text/languages/predefined-types";
import { type Directory, type ReadUnstored, StatusDirectory } from "./directory";
import type { Judged } from "./judge-members";
import { MemberLibrary } from "./member-library";
import { Resolver } from "./resolver";
import { recall, type Verdict } from "./verdict";
import { loadVerdicts, storeVerdicts } from "./verdict-store";

/** How many objects are in memory at once, as read. */
const CHUNK = 300;

/** For a job, all the programs that it runs are read too. */
const weightOf = ({ type }: Member): number => (objectType(type).language === "jcl" ? 10 : 1);

interface Unread {
  member: Member;
  /** How many verdicts its content has already. */
  others: number;
}

function* inChunks(unread: Unread[]): Generator<Unread[]> {
  while (unread.length > 0) {
    let room = CHUNK;
    const end = unread.findIndex(({ member }) => (room -= weightOf(member)) < 0);
    yield unread.splice(0, end < 0 ? Infinity : end);
  }
}

export interface StatusOptions {
  /**
   * "as-built" takes each version with the subordinates that it was built with. "rebuilt" takes the versions of them that
   * the status holds, as the next compilation there would.
   */
  binding: "as-built" | "rebuilt";
  /** For versions that an event brings, which count as built with these in either case. */
  brought?: (member: Member) => readonly Member[] | undefined;
  readUnstored?: ReadUnstored;
  /** Once it has read this many objects, it gives only the verdicts that are stored. */
  mostRead?: number;
  /** For a read-only transaction: other connections, through which its verdicts can be stored. */
  storeThrough?: Database;
}

export function isCheckable({ type, source, codePage }: Member): boolean {
  const { language, holds } = objectType(type);
  return (
    source !== null &&
    codePage !== "binary" &&
    holds !== "prose" &&
    language !== null &&
    language in languageRules
  );
}

/** Gives verdicts on the objects of one status, in any application. Each is worked out when it is first needed. */
export class CheckedStatus {
  /** How many objects got no verdict because of `mostRead`. */
  passedOver = 0;
  private readCount = 0;
  private readonly directory: StatusDirectory;
  private readonly resolver: Resolver;

  constructor(
    private readonly db: Database,
    readonly finder: UserFinder,
    private readonly options: StatusOptions,
  ) {
    this.directory = new StatusDirectory(
      db,
      finder,
      (members) => this.bindings(members),
      options.readUnstored,
    );
    this.resolver = new Resolver(this.directory);
  }

  /** By `memberKey`, what this status has of the same objects. */
  async holding(
    members: readonly Pick<Member, "application" | "name" | "type">[],
  ): Promise<Map<string, Member>> {
    const held = new Map<string, Member>();
    for (const [application, own] of groupBy(members, (member) => member.application)) {
      const { scope } = await this.directory.linkerOf(application);
      for (const member of await scope.own.named(own.map(({ name, type }) => ({ name, types: [type] }))))
        held.set(memberKey(member), member);
    }
    return held;
  }

  /** The jobs of an application and of its step applications that may name one of these data sets. */
  async jobsNaming(application: string, dataSets: readonly string[]): Promise<Member[]> {
    return (await this.directory.jobsNaming(application, dataSets)).flat();
  }

  /** By `memberKey`. What has no text has no verdict. */
  async verdicts(members: readonly Member[]): Promise<Map<string, Verdict>> {
    const verdicts = new Map<string, Verdict>();
    const checkable = members.filter(isCheckable);
    if (checkable.length === 0) return verdicts;
    const stored = await loadVerdicts(this.db, checkable);
    await this.recall(checkable, stored, verdicts);
    const unread = checkable
      .map((member, at) => ({ member, others: stored[at]?.length ?? 0 }))
      .filter(({ member }) => !verdicts.has(memberKey(member)));
    this.passedOver += unread.splice((this.options.mostRead ?? Infinity) - this.readCount).length;
    this.readCount += unread.length;
    await this.read(unread, verdicts);
    return verdicts;
  }

  /** What each of these says, for someone who reads it. What has no text is left out. */
  async units(members: readonly Member[]): Promise<{ units: Unit[]; memberOf: (source: Source) => Member }> {
    const library = new MemberLibrary(this.directory);
    await library.load(members);
    const sources = members.flatMap((member) => library.sourceOf(member) ?? []);
    let units: Unit[];
    do {
      const checker = new Checker(library);
      units = sources.map((source) => checker.wholeUnitOf(source));
    } while (await library.catchUp());
    return { units, memberOf: (source) => library.memberOf(source) };
  }

  private async recall(members: Member[], stored: string[][], verdicts: Map<string, Verdict>): Promise<void> {
    const open = new Set<ReturnType<typeof recall>>();
    const pause = pauser();
    for (const [at, member] of members.entries()) {
      for (const json of stored[at] ?? []) open.add(recall(json, member));
      await pause();
    }
    await this.resolver.prepare(members);
    while (open.size > 0) {
      for (const attempt of open) {
        const verdict = attempt(this.resolver);
        if (verdict) verdicts.set(memberKey(verdict.member), verdict);
        if (verdict !== undefined) open.delete(attempt);
        await pause();
      }
      await this.resolver.catchUp();
    }
  }

  /** Many objects are read on threads, which ask this status for what they need. */
  private async read(unread: Unread[], verdicts: Map<string, Verdict>): Promise<void> {
    const inTurn = oneAtATime();
    const total = unread.length;
    const judge = async (chunk: Unread[]): Promise<(Unread & Judged)[]> => {
      const members = chunk.map(({ member }) => member);
      const judged = await answering<Directory, Judged[]>(this.directory, inTurn, (port) =>
        runTask("judgeMembers", { members, port }, total),
      );
      return judged.map((each) => ({ ...(chunk[each.at] as Unread), ...each }));
    };
    for await (const judged of ahead(inChunks(unread), judge)) {
      for (const { member, verdict } of judged)
        verdicts.set(memberKey(member), {
          ...verdict,
          member,
          read: verdict.read.map(this.directory.oneCopyOf),
        });
      const lasting = judged.flatMap(({ member, json, others }) => (json ? { member, json, others } : []));
      await inTurn(() => storeVerdicts(this.options.storeThrough ?? this.db, lasting));
    }
  }

  private async bindings(members: readonly Member[]): Promise<BoundVersions> {
    const { binding, brought } = this.options;
    const built = members.filter((member) => isBuilt(member.type) && member.versionId && !brought?.(member));
    const boundOf = await loadBound(this.db, built);
    const held = binding === "rebuilt" ? await this.holding([...new Set(built.flatMap(boundOf))]) : undefined;
    return (member) =>
      brought?.(member) ?? boundOf(member).map((bound) => held?.get(memberKey(bound)) ?? bound);
  }
}
