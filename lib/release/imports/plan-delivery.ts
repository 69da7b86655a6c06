import type { Place } from "@/lib/analysis/editor/workspace-file";
import { assembleObjects } from "@/lib/estate/objects/found-objects";
import { loadSources } from "@/lib/estate/objects/load-sources";
import { type NamedContents, type ObjectContents, objectKey } from "@/lib/estate/objects/object-contents";
import { shownText } from "@/lib/estate/objects/source-text";
import { asVersion, loadBases } from "@/lib/estate/objects/workspace-forms";
import { pack, type PackedContent } from "@/lib/platform/contents/packed";
import { readByHash } from "@/lib/platform/locations/read-bytes";
import type { Database } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { mergeSources } from "@/lib/text/compare/merge-sources";
import { rewriteText } from "@/lib/text/compare/rewrite-text";
import type { CodePage } from "@/lib/text/formats/code-pages";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { slices } from "@/lib/text/formats/slices";
import { plainText } from "./pedigree";
import type { Part } from "./read-estate";
import type { Numbers } from "./record-versions";
import { folderOf } from "./relate-stages";
import type { KnownObject, StoredVersion } from "./supplied-objects";

/** What a delivery means for one object. "Mine" is development's file, and "theirs" is the delivery's. */
export interface Delivered {
  outcome: "added" | "changed" | "merged" | "conflict";
  known?: KnownObject;
  theirs: NamedContents;
  /** The version that has their files already, from an earlier try at this delivery. */
  stored?: StoredVersion;
  /** As a version would have them, and as they lie in the location. */
  mine?: NamedContents;
  mineAsFound?: NamedContents;
  /** The versions whose changes my file has. */
  lineage: Numbers;
  /** What development is to get, unless there is a conflict. */
  result?: ObjectContents;
  mergedText?: PackedContent;
  notes: string[];
  /** The merge page can settle the conflict. */
  canMerge?: boolean;
}

export function includes(numbers: Numbers, number: number): boolean {
  return numbers.some(([from, to]) => from <= number && number < to);
}

export function haveSameBytes(one: ObjectContents, other: ObjectContents): boolean {
  return one.type === other.type && one.source === other.source && one.loadable === other.loadable;
}

const AT_ONCE = 200;

/** Reads development and the delivery, and changes nothing. Objects that the supplier has not changed are left out. */
export async function planDelivery(
  db: Database,
  place: Place,
  part: Part,
  knownObjects: ReadonlyMap<string, KnownObject>,
): Promise<Delivered[]> {
  const { workspace, link, status } = place;
  const { objects, clashes } = assembleObjects(await workspace.survey());
  const bases = await loadBases(db, link, objects);
  const [files, doubled] = [
    new Map(objects.map((object) => [objectKey(object), object])),
    new Set(clashes.map(objectKey)),
  ];
  const planned: Delivered[] = [];
  const bothChanged: [Delivered, StoredVersion | undefined, string | null][] = [];
  for (const given of part.objects) {
    const key = objectKey(given);
    const [known, mineAsFound] = [knownObjects.get(key), files.get(key)];
    const mine = mineAsFound && asVersion(link, mineAsFound, bases.get(key));
    const last = known?.supplied.at(-1);
    const stored = last && haveSameBytes(last, given) ? last : undefined;
    const lineage = [...(known?.own?.lineage ?? []), ...(known?.merges?.[mineAsFound?.source ?? ""] ?? [])];
    if (stored && includes(lineage, stored.number)) continue;

    const theirs = { ...(stored ?? atPathsOf(given, mine ?? last)), name: given.name };
    const entry: Delivered = {
      outcome: "conflict",
      known,
      theirs,
      stored,
      mine,
      mineAsFound,
      lineage,
      notes: [],
    };
    planned.push(entry);
    const earlier = !stored && known?.supplied.findLast((each) => haveSameBytes(each, given));
    if (earlier)
      entry.notes.push(`The delivery goes back to version ${earlier.number}, which an earlier one had.`);
    const base = known?.supplied.findLast(({ number }) => includes(lineage, number));
    if (doubled.has(key)) entry.notes.push(`${status.name} has two files for it. Remove one.`);
    else if (!mine && known?.own)
      entry.notes.push(`It was removed from ${status.name}, and is not put back.`);
    else if (!mine) Object.assign(entry, { outcome: "added", result: theirs });
    else if (
      mine.source === theirs.source ||
      (base && mine.source === base.source && mine.type === base.type)
    )
      Object.assign(entry, { outcome: "changed", result: withLoadable(atPathsOf(theirs, mine), mine) });
    else if (base && theirs.source === base.source) Object.assign(entry, { outcome: "merged", result: mine });
    else bothChanged.push([entry, base, given.sourcePath]);
  }

  for (const some of slices(bothChanged, AT_ONCE)) {
    const own = await readByHash(
      workspace.location,
      some.flatMap(([{ mineAsFound }]) => mineAsFound?.sourcePath ?? []),
    );
    const theirs = await readByHash(
      folderOf(part),
      some.flatMap(([, , path]) => path ?? []),
    );
    const unchanged = some.flatMap(([{ mine, mineAsFound }]) =>
      mine && mine.source !== mineAsFound?.source ? mine : [],
    );
    const stored = await loadSources(db, [
      ...unchanged,
      ...some.flatMap(([, base]) => (base && !base.isRemoved ? base : [])),
    ]);
    const bytes = new Map([...own, ...theirs, ...stored]);
    for (const [entry, base] of some) mergeTexts(entry, base, bytes);
  }
  return planned;
}

/** An object stays where it is, however the supplier lays out a delivery. */
function atPathsOf<Contents extends ObjectContents>(
  contents: Contents,
  other: ObjectContents | undefined,
): Contents {
  if (other?.type !== contents.type) return contents;
  const { sourcePath, loadablePath } = contents;
  return {
    ...contents,
    sourcePath: sourcePath && (other.sourcePath ?? sourcePath),
    loadablePath: loadablePath && (other.loadablePath ?? loadablePath),
  };
}

/** A loadable that was made here stays, unless the delivery has one. Validation says if it is older than its source. */
function withLoadable(contents: ObjectContents, mine: ObjectContents): ObjectContents {
  return contents.loadable || mine.type !== contents.type
    ? contents
    : { ...contents, loadable: mine.loadable, loadablePath: mine.loadablePath };
}

function mergeTexts(
  entry: Delivered,
  base: StoredVersion | undefined,
  bytes: ReadonlyMap<string, Buffer>,
): void {
  const [mine, { theirs, notes }] = [entry.mine as NamedContents, entry];
  const textOf = (contents?: ObjectContents): string | null => {
    const found = bytes.get(contents?.source ?? "");
    return contents && found ? shownText(found, contents.codePage) : null;
  };
  const [own, other, before] = [textOf(mine), textOf(theirs), textOf(base)];
  if (own === null || other === null)
    return void notes.push("Both sides changed it, and it is binary, too large, or only a loadable.");
  if (base?.isRemoved)
    return void notes.push(
      `The last delivery's version ${base.number} is archived or purged, so nothing tells who changed what.`,
    );
  if (mine.type !== theirs.type)
    return void notes.push(`It is of the type ${mine.type} here, and ${theirs.type} in the delivery.`);
  if (plainText(own) === plainText(other) || (before !== null && plainText(own) === plainText(before)))
    return void Object.assign(entry, {
      outcome: "changed",
      result: withLoadable(atPathsOf(theirs, mine), mine),
    });

  entry.canMerge = true;
  const merged = mergeSources({ base: before, mine: own, theirs: other }, objectType(mine.type), {
    base: "",
    mine: "",
    theirs: "",
  });
  if (merged.conflicts > 0)
    return void notes.push(
      `${counted(merged.conflicts, "conflict")} with ${base ? "local changes" : "a local file that came from no delivery"}.`,
    );
  try {
    const mergedText = pack(
      rewriteText(bytes.get(mine.source ?? "") as Buffer, mine.codePage as CodePage, merged.text).bytes,
    );
    Object.assign(entry, {
      outcome: "merged",
      mergedText,
      result: { ...mine, source: mergedText.hash },
      canMerge: undefined,
    });
    notes.push(...merged.notes);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    notes.push(error.message);
  }
}
