import { counted } from "@/lib/text/formats/counted";
import { groupBy } from "@/lib/text/formats/group-by";

interface ShownLine {
  line: number;
  text: string;
  /** Only a hit has them. */
  places?: [number, number][];
}

interface VersionName {
  name: string;
  type: string;
  version: number;
}

type Hit = VersionName & ShownLine & { before: ShownLine[]; after: ShownLine[] };

/** A scan's hits by version. Each line is there once, though it may be in the context of several hits. */
export function groupHits(hits: readonly Hit[]): (VersionName & { lines: ShownLine[] })[] {
  const groups = groupBy(hits, ({ name, type, version }) => `${version} ${type} ${name}`);
  return Array.from(groups.values(), (group) => {
    const { name, type, version } = group[0] as Hit;
    const all = [...group.flatMap(({ before, after }) => [...before, ...after]), ...group];
    const lines = new Map<number, ShownLine>(
      all.map(({ line, text, places }) => [line, { line, text, places }]),
    );
    return { name, type, version, lines: [...lines.values()].sort((a, b) => a.line - b.line) };
  });
}

export function describeScan({
  total,
  found,
  scanned,
}: {
  total: number;
  found: number;
  scanned: number;
}): string {
  return `${counted(total, "line")} in ${found} of ${counted(scanned, "version")}`;
}

/** For a terminal or a printer. As in grep, ":" follows the number of a hit, and "-" that of its context. */
export function printHits(hits: readonly Hit[]): string[] {
  return groupHits(hits).flatMap(({ name, type, version, lines }) => [
    `${name} (${type}) version ${version}`,
    ...lines.map(({ line, text, places }) => `${String(line).padStart(6)}${places ? ":" : "-"} ${text}`),
  ]);
}
