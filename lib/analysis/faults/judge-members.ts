import type { MessagePort } from "node:worker_threads";
import type { Member } from "@/lib/analysis/xref/shelf";
import { askThrough } from "@/lib/platform/runtime/conversation";
import { pauser } from "@/lib/platform/runtime/pauser";
import { Checker } from "@/lib/text/checking/checker";
import { faceOf } from "@/lib/text/checking/face";
import type { Source } from "@/lib/text/checking/source";
import type { Directory } from "./directory";
import { MemberLibrary } from "./member-library";
import { type Verdict, verdictJson, verdictOf } from "./verdict";

export interface Judged {
  /** The object's place in the list. */
  at: number;
  verdict: Verdict;
  /** Unset for a verdict that is not to be stored. */
  json: string | undefined;
}

/** A thread's task: reads and checks objects. It asks a `Directory` for all else. What has no text is left out. */
export async function judgeMembers({
  members,
  port,
}: {
  members: readonly Member[];
  port: MessagePort;
}): Promise<Judged[]> {
  const library = new MemberLibrary(askThrough<Directory>(port));
  const memberOf = (source: Source): Member => library.memberOf(source);
  await library.load(members);
  const open = new Map<number, Source>();
  for (const [at, member] of members.entries()) {
    const source = library.sourceOf(member);
    if (source) open.set(at, source);
  }
  const judged: Judged[] = [];
  const pause = pauser();
  // A check that asked for something which was not loaded yet is made again. It then reuses what it had read.
  while (open.size > 0) {
    const checker = new Checker(library, () => true);
    for (const [at, source] of open) {
      await pause();
      const { misses } = library;
      const report = checker.check(source);
      // The checker reads a callee once for all its callers, so only the first of them has met that reading's misses.
      for (const { reference, from, found } of report.asked) if (!found) library.find(reference, from);
      if (library.misses > misses) continue;
      const face = faceOf(checker.unitOf(source));
      judged.push({
        at,
        verdict: verdictOf(report, face, memberOf),
        json: verdictJson(report, face, memberOf),
      });
      open.delete(at);
    }
    await library.catchUp();
  }
  return judged;
}
