import { LRUCache } from "lru-cache";
import type { Member } from "@/lib/analysis/xref/shelf";
import { scanKey } from "@/lib/platform/scans/scan-row";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import type { Library, Source } from "@/lib/text/checking/source";
import type { Target } from "@/lib/text/languages/linking/target-rules";
import { lookupOf } from "@/lib/text/languages/targets";
import type { Directory } from "./directory";
import { contentKey, Resolver } from "./resolver";
import { unpackTexts } from "./unpack-texts";

const LARGEST_KEPT = 5_000_000;

/**
 * What has been read of a source stays with it, and can take some tens of times as much memory as its text. One large source
 * is kept beside the others, since whoever has opened it will ask again.
 */
const recent = new LRUCache<string, Source>({
  maxSize: 1_500_000,
  sizeCalculation: ({ text }) =>
    text.length > LARGEST_KEPT ? text.length : Math.min(text.length + 500, 1_000_000),
});

/** A status as the rules see it. Like its resolver it answers at once, and may have to catch up and be asked again. */
export class MemberLibrary implements Library {
  /** How often it has been asked for something that it had yet to load. */
  misses = 0;
  private readonly resolver: Resolver;
  /** Null where an object has no text. */
  private readonly sources = new Map<string, Source | null>();
  private readonly members = new Map<Source, Member>();
  private wanted = new Set<Member>();

  constructor(private readonly directory: Directory) {
    this.resolver = new Resolver(directory);
  }

  find(reference: Target, from: Source): Source | undefined {
    const need = lookupOf(reference, from.type);
    if (!need) return undefined;
    const member = this.resolver.resolve(need, this.memberOf(from));
    if (member === undefined) this.misses++;
    return member ? this.sourceOf(member) : undefined;
  }

  jobsNaming(dataSet: string, from: Source): Source[] {
    const jobs = this.resolver.jobsNaming(dataSet, this.memberOf(from));
    if (!jobs) this.misses++;
    return jobs?.flatMap((job) => this.sourceOf(job) ?? []) ?? [];
  }

  sourceOf(member: Member): Source | undefined {
    const source = this.sources.get(contentKey(member));
    if (source !== undefined) return source ?? undefined;
    this.wanted.add(member);
    this.misses++;
    return undefined;
  }

  memberOf(source: Source): Member {
    return this.members.get(source) as Member;
  }

  /** Loads these with what they are compiled with, so that none is read before its subordinates are there. */
  async load(members: readonly Member[]): Promise<void> {
    const all = [...members, ...(await this.resolver.prepare(members))];
    const fresh = new Map(all.map((member) => [contentKey(member), member]));
    for (const [key, member] of fresh) {
      const known = recent.get(key);
      if (!this.sources.has(key) && known?.type === objectType(member.type)) this.keep(member, known);
      if (this.sources.has(key)) fresh.delete(key);
    }
    if (fresh.size === 0) return;
    const { unstored, stored } = await this.directory.texts([...fresh.values()]);
    const texts = unpackTexts(stored, [...fresh.values()]);
    for (const [key, member] of fresh) {
      const text = unstored.get(key) ?? texts.get(scanKey(member));
      const { application, name, type } = member;
      const source = text === undefined ? null : { application, name, type: objectType(type), text };
      if (source) recent.set(key, source);
      this.keep(member, source);
    }
  }

  /** Answers whether anything was open. */
  async catchUp(): Promise<boolean> {
    const wanted = [...this.wanted];
    this.wanted = new Set();
    await this.load(wanted);
    return (await this.resolver.catchUp()) || wanted.length > 0;
  }

  private keep(member: Member, source: Source | null): void {
    this.sources.set(contentKey(member), source);
    if (source) this.members.set(source, member);
  }
}
