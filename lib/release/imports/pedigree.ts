import type { importedVersions } from "@/db/imports";
import type { NamedContents, ObjectContents } from "@/lib/estate/objects/object-contents";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { splitLines } from "@/lib/text/compare/align-lines";
import { mergeSources } from "@/lib/text/compare/merge-sources";
import { type ByStage, type Stage, stages } from "@/lib/text/formats/import-stages";

// Works out, for one object, which versions an import makes and which grew from which. It reads and stores nothing.

export type Provenance = Omit<typeof importedVersions.$inferInsert, "versionId" | "objectId">;

/** A version to be. */
export interface Revision extends ObjectContents {
  parents: Revision[];
  provenance?: Provenance;
  /** The place of its commit or folder in the history. */
  order?: number;
  /** Its source is only the text of a data set's member, and has no bytes of its own to keep. */
  isMember?: boolean;
}

export interface Pedigree {
  name: string;
  /** The files that each status has. */
  found: ByStage<NamedContents & { isMember?: boolean }>;
  /** Each comes after its parents. At first, these are the history's. */
  revisions: Revision[];
  /** What the history ends with, if that is not its last revision. */
  tip?: Revision;
  held: ByStage<Revision>;
  /** The history has the object, but not the text that production has. */
  isOffHistory?: boolean;
}

/** Undefined for what is no text. */
export type TextOf = (contents: ObjectContents) => string | undefined;

/** Line ends, trailing blanks and the code page are no part of a text. */
export function plainText(text: string): string {
  return text.replace(/(?<![ \t])[ \t]+$/gm, "").trimEnd();
}

export function isSameText(one: ObjectContents, other: ObjectContents, textOf: TextOf): boolean {
  if (one.type !== other.type || !one.source || !other.source) return false;
  if (one.source === other.source) return true;
  const [a, b] = [textOf(one), textOf(other)];
  return a !== undefined && b !== undefined && plainText(a) === plainText(b);
}

/** One version can stand for both: they have a part in common, and differ in none that both have. */
export function agrees(
  one: ObjectContents & { isMember?: boolean },
  other: ObjectContents & { isMember?: boolean },
  textOf: TextOf,
): boolean {
  const [sources, loadables] = [one.source && other.source, one.loadable && other.loadable];
  if (one.type !== other.type || !(sources || loadables) || (loadables && one.loadable !== other.loadable))
    return false;
  return (
    !sources ||
    one.source === other.source ||
    (!!(one.isMember || other.isMember) && isSameText(one, other, textOf))
  );
}

export function ancestorsOf(revision: Revision | undefined): Set<Revision> {
  const all = new Set(revision && [revision]);
  for (const { parents } of all) for (const parent of parents) all.add(parent);
  return all;
}

/** Whether texts must be compared, because the bytes alone do not say how the statuses and the history are related. */
export function needsTexts({ found, revisions }: Pedigree): boolean {
  const sources = new Set(Object.values(found).flatMap(({ source }) => source ?? []));
  return (
    sources.size > 1 ||
    (revisions.length > 0 && [...sources].some((own) => !revisions.some(({ source }) => source === own)))
  );
}

/**
 * Fills in what each status holds. `isYounger` says which statuses are known to be younger than the history's start. A text
 * of theirs that the history lacks was changed outside it, and development does not descend from it. Any other is taken for
 * older than the history.
 */
export function settle(pedigree: Pedigree, textOf: TextOf, isYounger: ByStage<boolean> = {}): void {
  const { found, held, revisions } = pedigree;
  const history = [...revisions];
  const tip = pedigree.tip ?? history.at(-1);
  for (const stage of stages) {
    const own = found[stage];
    if (!own) continue;
    // A file in development that is an older commit's again is a new change, so only the tip may stand for it.
    const earlier = [held.test, held.production];
    const candidates =
      stage === "development"
        ? tip
          ? [tip, ...earlier.filter((each) => each && !history.includes(each) && !ancestorsOf(tip).has(each))]
          : earlier
        : [...earlier, ...likeliestFirst(history, tip)];
    const same = candidates.find((each) => each && agrees(each, own, textOf));
    const revision = same ? absorb(same, own) : revisionOf(own);
    if (!same && stage === "development") followUp(pedigree, revision, tip, textOf);
    else if (!same && tip)
      fitIn(pedigree, stage, revision, { history, tip, isYounger: !!isYounger[stage] }, textOf);
    else if (!same)
      revisions.push(Object.assign(revision, { parents: held.production ? [held.production] : [] }));
    held[stage] = revision;
  }
}

/** The fields are spelled out, since an object made with a spread takes several times the memory. */
function revisionOf(own: ObjectContents & { isMember?: boolean }): Revision {
  const { type, codePage, source, sourcePath, loadable, loadablePath, isMember } = own;
  return { type, codePage, source, sourcePath, loadable, loadablePath, isMember, parents: [] };
}

/** The latest first, and those that the tip grew from before those of abandoned branches. */
function likeliestFirst(history: readonly Revision[], tip: Revision | undefined): Revision[] {
  const line = ancestorsOf(tip);
  return history.toReversed().sort((a, b) => Number(line.has(b)) - Number(line.has(a)));
}

/** The later status gives the paths, so that a version looks as development has it. */
function absorb(revision: Revision, own: ObjectContents & { isMember?: boolean }): Revision {
  if (own.source && (!own.isMember || !revision.source)) {
    const { source, sourcePath, codePage, isMember } = own;
    Object.assign(revision, { source, sourcePath, codePage, isMember });
  }
  if (own.loadable) Object.assign(revision, { loadable: own.loadable, loadablePath: own.loadablePath });
  return revision;
}

/** How `mine` stands to what `theirs` changed in `base`. */
function meeting(
  base: Revision | undefined,
  theirs: Revision,
  mine: Revision,
  textOf: TextOf,
): "has" | "lacks" | "unclear" {
  const [before, other, own] = [base && textOf(base), textOf(theirs), textOf(mine)];
  if (before === undefined || other === undefined || own === undefined) return "unclear";
  const { taken, conflicts } = mergeSources(
    { base: before, theirs: other, mine: own },
    objectType(mine.type),
    { base: "", mine: "", theirs: "" },
  );
  return taken > 0 ? "lacks" : conflicts > 0 ? "unclear" : "has";
}

/** Development's file descends from the history, or else from production; and from test, unless it plainly lacks test's changes. */
function followUp(pedigree: Pedigree, revision: Revision, tip: Revision | undefined, textOf: TextOf): void {
  const { held, revisions } = pedigree;
  const first = tip ?? held.production;
  if (first) revision.parents.push(first);
  for (const stage of ["production", "test"] as const) {
    const theirs = held[stage];
    if (!theirs || ancestorsOf(revision).has(theirs)) continue;
    const verdict = meeting(theirs.parents[0], theirs, revision, textOf);
    if (verdict === "has" || (verdict === "unclear" && !tip)) revision.parents.push(theirs);
  }
  // `push` would leave room for 16 more, in each of 100,000 pedigrees.
  pedigree.revisions = revisions.concat(revision);
}

/** Finds the place in the history for a file of production or test that no commit has. */
function fitIn(
  pedigree: Pedigree,
  stage: Stage,
  revision: Revision,
  { history, tip, isYounger }: { history: Revision[]; tip: Revision; isYounger: boolean },
  textOf: TextOf,
): void {
  const { revisions } = pedigree;
  const putBefore = (later: Revision): void => {
    revisions.splice(revisions.indexOf(later), 0, revision);
    later.parents = [...later.parents, revision];
  };
  const ordered = likeliestFirst(history, tip);
  const twin = ordered.find((each) => isSameText(each, revision, textOf));
  if (twin) {
    Object.assign(revision, { parents: twin.parents, provenance: twin.provenance, order: twin.order });
    return putBefore(twin);
  }
  if (stage === "production" && revision.source) pedigree.isOffHistory = true;
  const [root = tip] = history.filter((each) => ancestorsOf(tip).has(each));
  if (!isYounger || !revision.source) {
    const { production } = pedigree.held;
    if (production && revisions.indexOf(production) < revisions.indexOf(root))
      revision.parents.push(production);
    return putBefore(root);
  }
  const base = nearest(revision, ordered, textOf) ?? tip;
  revision.parents.push(base);
  if (revisions.indexOf(base) < revisions.indexOf(tip) && meeting(base, revision, tip, textOf) === "has")
    putBefore(tip);
  else revisions.push(revision);
}

/** The revision that has the fewest lines which the text lacks, or lacks the fewest that it has. */
function nearest(revision: Revision, candidates: readonly Revision[], textOf: TextOf): Revision | undefined {
  const linesOf = (each: Revision): Set<string> => new Set(splitLines(plainText(textOf(each) ?? "")));
  const own = linesOf(revision);
  let best: { candidate: Revision; distance: number } | undefined;
  for (const candidate of candidates) {
    const theirs = linesOf(candidate);
    const distance = own.size + theirs.size - 2 * [...theirs].filter((line) => own.has(line)).length;
    if (!best || distance < best.distance) best = { candidate, distance };
  }
  return best?.candidate;
}
