import type { Member } from "@/lib/analysis/xref/shelf";
import { boundTo, type Need, needKey } from "@/lib/platform/scans/needs";
import { scanKey } from "@/lib/platform/scans/scan-row";
import type { Directory } from "./directory";

const contentKeys = new WeakMap<Member, string>();

/** Tells one object's content from all others. */
export function contentKey(member: Member): string {
  let key = contentKeys.get(member);
  if (!key) contentKeys.set(member, (key = `${member.application} ${member.name} ${scanKey(member)}`));
  return key;
}

/** What has been asked from one application. */
class Questions {
  readonly answers = new Map<string, Member | null>();
  readonly jobs = new Map<string, Member[]>();
  openNeeds = new Map<string, Need>();
  openDataSets = new Set<string>();
}

/**
 * Says which object a need leads to, in one status and from any application. It answers at once, so that pure rules can
 * ask it. What it does not know yet it notes, and `catchUp` then asks the directory for all of that together.
 */
export class Resolver {
  private readonly bound = new Map<string, readonly Member[]>();
  private readonly asked = new Map<string, Questions>();
  private unbound = new Map<string, Member>();

  constructor(private readonly directory: Directory) {}

  /** Null if it leads nowhere, and undefined if that is not known yet. */
  resolve(need: Need, from: Member, key = needKey(need)): Member | null | undefined {
    const bound = this.bound.get(contentKey(from));
    if (!bound) this.unbound.set(contentKey(from), from);
    const exact = need.binding === "compile" ? boundTo(need, bound) : undefined;
    if (exact) return exact;
    const { answers, openNeeds } = this.askedFrom(from);
    const found = answers.get(key);
    if (found === undefined) openNeeds.set(key, need);
    return bound && found;
  }

  /** The jobs of an application and its step applications that may name a data set, if that is known yet. */
  jobsNaming(dataSet: string, from: Member): Member[] | undefined {
    const { jobs, openDataSets } = this.askedFrom(from);
    if (!jobs.has(dataSet)) openDataSets.add(dataSet);
    return jobs.get(dataSet);
  }

  /** Gets ready to be asked from these objects. Answers what they are compiled with. */
  async prepare(members: readonly Member[]): Promise<Member[]> {
    const fresh = members.filter((member) => !this.bound.has(contentKey(member)));
    const bindings = fresh.length > 0 ? await this.directory.bindings(fresh) : [];
    for (const [at, member] of fresh.entries()) this.bound.set(contentKey(member), bindings[at] ?? []);
    return members.flatMap((member) => this.bound.get(contentKey(member)) ?? []);
  }

  /** Answers whether anything was open. */
  async catchUp(): Promise<boolean> {
    const unbound = [...this.unbound.values()];
    this.unbound = new Map();
    await this.prepare(unbound);
    let open = unbound.length;
    for (const [application, questions] of this.asked) {
      const [needs, dataSets] = [questions.openNeeds, [...questions.openDataSets]];
      [questions.openNeeds, questions.openDataSets] = [new Map(), new Set()];
      open += needs.size + dataSets.length;
      const found = needs.size > 0 ? await this.directory.lookUp(application, [...needs.values()]) : [];
      for (const [at, key] of [...needs.keys()].entries()) questions.answers.set(key, found[at] ?? null);
      const jobs = dataSets.length > 0 ? await this.directory.jobsNaming(application, dataSets) : [];
      for (const [at, dataSet] of dataSets.entries()) questions.jobs.set(dataSet, jobs[at] ?? []);
    }
    return open > 0;
  }

  private askedFrom({ application }: Member): Questions {
    let questions = this.asked.get(application);
    if (!questions) this.asked.set(application, (questions = new Questions()));
    return questions;
  }
}
