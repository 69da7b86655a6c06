import type { Linker } from "@/lib/analysis/xref/linker";
import type { Member } from "@/lib/analysis/xref/shelf";
import { type FreshOutlines, loadOutlines } from "@/lib/estate/objects/scan-store";
import { batchesOf, type Database } from "@/lib/platform/runtime/database";
import { parseNeedKey } from "@/lib/platform/scans/needs";
import type { Outline } from "@/lib/platform/scans/outline";
import { canBeIncluded, isBuilt } from "@/lib/text/languages/predefined-types";
import type { Build } from "./build";

/** What meets a need. Without a member, it is a system object or a fault. */
interface Answer {
  member: Member | undefined;
  binds: boolean;
  /** The member's own source becomes part of the object. */
  brings: boolean;
  fault: boolean;
}

/** Past this many sources in one object, the linker's own limits may apply. */
const MOST_PARTS = 30;

/**
 * The builds of those objects that are plain throughout and lack nothing, and so have no findings. They are what
 * `buildOf` would give after linking. The rest must be linked. This second way of binding is kept because it saves a
 * fifth of an import of 20,000 objects.
 */
export async function buildPlainly<Each extends Member>(
  db: Database,
  linker: Linker,
  members: readonly Each[],
  isSystemObject: (name: string) => boolean,
  fresh?: FreshOutlines,
): Promise<{ builds: Build[]; rest: Each[] }> {
  const builds: Build[] = [];
  const rest: Each[] = [];
  for (const batch of batchesOf(members)) {
    const { outlines, answers } = await follow(db, linker, batch, isSystemObject, fresh);
    for (const member of batch) {
      const build = addUp(member, outlines, answers);
      if (build) builds.push(build);
      else rest.push(member);
    }
  }
  return { builds, rest };
}

/** The outlines of these members and of all that they bring in, and what meets each of their needs. */
async function follow(
  db: Database,
  linker: Linker,
  members: readonly Member[],
  isSystemObject: (name: string) => boolean,
  fresh?: FreshOutlines,
): Promise<{ outlines: Map<Member, Outline | undefined>; answers: Map<string, Answer> }> {
  const outlines = new Map<Member, Outline | undefined>();
  const answers = new Map<string, Answer>();
  for (let level: readonly Member[] = members; level.length > 0;) {
    const loaded = await loadOutlines(db, level, fresh);
    level.forEach((member, at) => outlines.set(member, loaded[at]));
    const keys = new Set<string>();
    for (const outline of loaded)
      for (const key of outline?.needs ?? []) if (!answers.has(key)) keys.add(key);
    const needs = Array.from(keys, (key) => ({ key, need: parseNeedKey(key) }));
    await linker.resolve(needs.map(({ need }) => need));

    const next = new Set<Member>();
    for (const { key, need } of needs) {
      const member = linker.subordinate(need) ?? undefined;
      const binds = need.binding === "compile";
      const brings = binds && need.types.some(canBeIncluded);
      answers.set(key, { member, binds, brings, fault: !member && !isSystemObject(need.name) });
      if (member && brings && !outlines.has(member)) next.add(member);
    }
    level = [...next];
  }
  return { outlines, answers };
}

function addUp(
  object: Member,
  outlines: Map<Member, Outline | undefined>,
  answers: Map<string, Answer>,
): Build | undefined {
  const build: Build = { versionId: object.versionId as number, subordinates: [], unbound: [], needs: [] };
  const parts: Outline[] = [];
  const add = (part: Member, outer: readonly Member[]): boolean => {
    const outline = outlines.get(part);
    if (!outline || parts.push(outline) > MOST_PARTS) return false;
    return outline.needs.every((key) => {
      const { member, binds, brings, fault } = answers.get(key) as Answer;
      if (fault || (member && (member.objectId === object.objectId || outer.includes(member)))) return false;
      if (build.needs.includes(key)) return true;
      build.needs.push(key);
      if (!binds) return true;
      if (!member) build.unbound.push(key);
      else if (isBuilt(object.type) && !build.subordinates.includes(member.versionId as number))
        build.subordinates.push(member.versionId as number);
      return !member || !brings || add(member, [...outer, member]);
    });
  };
  if (!add(object, [])) return undefined;

  const declared = (list: "views" | "routines", name: string): boolean =>
    parts.some((part) => part[list]?.includes(name));
  const needsLinking = parts.some(
    ({ usedViews, calledRoutines }) =>
      usedViews?.some((name) => !declared("views", name)) ||
      calledRoutines?.some((name) => declared("routines", name)),
  );
  if (needsLinking) return undefined;
  // A list that has grown by `push` keeps room for 16 more, and a copy does not.
  build.subordinates = build.subordinates.toSorted((a, b) => a - b);
  build.needs = build.needs.slice();
  return build;
}
