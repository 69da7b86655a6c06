import type { ComparedFile } from "@/lib/text/compare/compare-files";
import { type PackedContent, unpack } from "@/lib/platform/contents/packed";
import type { Side, SideObject } from "./side";
import type { Comparison } from "./side-address";

/** The file of an object that is compared. */
export interface Part {
  hash: string;
  path: string;
  codePage: ComparedFile["codePage"];
}

export interface Pair {
  before: SideObject | null;
  after: SideObject | null;
}

export type LoadedPart = Part & { content: PackedContent };

export interface LoadedPair {
  type: string | undefined;
  before: LoadedPart | null;
  after: LoadedPart | null;
}

/** Sources are compared unless a loadable is asked for. Where one side has only a loadable, the loadables are. */
function partOf(object: SideObject | null, other: SideObject | null, loadable = false): Part | null {
  if (!object) return null;
  const { source, sourcePath, codePage } = object;
  if (source && sourcePath && !loadable && !(object.loadable && other && !other.source))
    return { hash: source, path: sourcePath, codePage };
  return { hash: object.loadable as string, path: object.loadablePath as string, codePage: "binary" };
}

/** As many of these pairs, from the first on, as are not too much for memory. That is always one or more. */
export async function loadPairs(
  [first, second]: [Side, Side],
  input: Comparison,
  pairs: readonly Pair[],
): Promise<LoadedPair[]> {
  const load = async (side: Side, parts: (Part | null)[]): Promise<(LoadedPart | null)[]> => {
    const contents = await side.load(parts.filter((part) => part !== null));
    const lacking = parts.findIndex((part) => part && !contents.has(part.hash));
    return parts
      .slice(0, lacking < 0 ? undefined : lacking)
      .map((part) => part && { ...part, content: contents.get(part.hash) as PackedContent });
  };
  const before = await load(
    first,
    pairs.map((pair) => partOf(pair.before, pair.after, input.before.loadable)),
  );
  const after = await load(
    second,
    pairs.slice(0, before.length).map((pair) => partOf(pair.after, pair.before, input.after.loadable)),
  );
  return pairs.slice(0, after.length).map((pair, at) => ({
    // An upload's name says less about its language than the object that it is held against.
    type: (input.before.upload ? (pair.after ?? pair.before) : (pair.before ?? pair.after))?.type,
    before: before[at] ?? null,
    after: after[at] ?? null,
  }));
}

const PAIRS_AT_ONCE = 250;

/** All the pairs, without holding all their contents at once. */
export async function* streamPairs(
  sides: [Side, Side],
  input: Comparison,
  pairs: readonly Pair[],
): AsyncGenerator<LoadedPair[]> {
  for (let at = 0; at < pairs.length;) {
    const loaded = await loadPairs(sides, input, pairs.slice(at, at + PAIRS_AT_ONCE));
    at += loaded.length;
    yield loaded;
  }
}

export function unpackPart({ path, codePage, content }: LoadedPart): ComparedFile {
  return { path, codePage, bytes: unpack(content) };
}
