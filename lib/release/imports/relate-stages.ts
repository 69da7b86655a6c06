import { join } from "node:path";
import * as z from "zod";
import { type ObjectContents, objectKey } from "@/lib/estate/objects/object-contents";
import { FolderLocation } from "@/lib/platform/locations/folder/folder-location";
import { readByHash } from "@/lib/platform/locations/read-bytes";
import { decodeText } from "@/lib/text/formats/code-pages";
import { type ByStage, type ReportList, stages, statusOf } from "@/lib/text/formats/import-stages";
import { slices } from "@/lib/text/formats/slices";
import { agrees, ancestorsOf, isSameText, needsTexts, type Pedigree, settle, type TextOf } from "./pedigree";
import type { FoundApplication, Part } from "./read-estate";

const listed = z.array(z.object({ name: z.string(), type: z.string(), note: z.string() }));
export const importReport = z.object({
  onlyInProduction: listed,
  neverReleased: listed,
  lackedByDevelopment: listed,
  notInHistory: listed,
  loadablesWithoutSources: listed,
} satisfies Record<ReportList, unknown>);
export type ImportReport = z.output<typeof importReport>;

/** An object that is not the same in every status. Statuses with the same letter have the same text. */
export interface Difference {
  pedigree: Pedigree;
  letters: ByStage<string>;
}

/** By `objectKey`, with no history yet. */
export function startPedigrees({ parts }: FoundApplication): Map<string, Pedigree> {
  const pedigrees = new Map<string, Pedigree>();
  for (const stage of stages) {
    const isMember = parts[stage]?.source.link?.kind === "zos";
    for (const object of parts[stage]?.objects ?? []) {
      const key = objectKey(object);
      const pedigree = pedigrees.get(key) ?? { name: object.name, found: {}, revisions: [], held: {} };
      pedigree.found[stage] = isMember ? { ...object, isMember } : object;
      pedigrees.set(key, pedigree);
    }
  }
  return pedigrees;
}

export function folderOf({ source, root }: Part): FolderLocation {
  return new FolderLocation(join(source.folder, root));
}

/** The texts of these objects in every status. `more` has other contents, by hash. */
export async function loadFoundTexts(
  { parts }: FoundApplication,
  pedigrees: readonly Pedigree[],
  more = new Map<string, Buffer>(),
): Promise<TextOf> {
  for (const stage of stages) {
    const part = parts[stage];
    const paths = pedigrees.flatMap(({ found: { [stage]: own } }) =>
      own?.source && own.codePage !== "binary" && !more.has(own.source) ? (own.sourcePath ?? []) : [],
    );
    if (part) for (const [hash, bytes] of await readByHash(folderOf(part), paths)) more.set(hash, bytes);
  }
  return textsFrom(more);
}

export function textsFrom(bytesOf: ReadonlyMap<string, Buffer>): TextOf {
  return ({ source, codePage }) => {
    const bytes = bytesOf.get(source ?? "");
    return bytes && codePage !== "binary" ? decodeText(bytes, codePage) : undefined;
  };
}

/** So many objects have their texts in memory at one time. */
const AT_ONCE = 300;
const noText: TextOf = () => undefined;

/** Settles every pedigree, and says how the statuses differ. `loadHistory` gives the stored bytes of earlier revisions. */
export async function relateStages(
  application: FoundApplication,
  pedigrees: readonly Pedigree[],
  loadHistory?: (revisions: ObjectContents[]) => Promise<Map<string, Buffer>>,
): Promise<{ report: ImportReport; differences: Difference[] }> {
  const given = stages.filter((stage) => application.parts[stage]);
  const isYounger = Object.fromEntries(given.map((stage) => [stage, hasLaterRevision(pedigrees, stage)]));
  const differences: Difference[] = [];
  const relate = (pedigree: Pedigree, textOf: TextOf): void => {
    settle(pedigree, textOf, isYounger);
    if (given.length === 1) return;
    const letters = lettersOf(pedigree, textOf);
    if (given.some((stage) => letters[stage] !== "A")) differences.push({ pedigree, letters });
  };
  const unclear: Pedigree[] = [];
  for (const pedigree of pedigrees)
    if (needsTexts(pedigree)) unclear.push(pedigree);
    else relate(pedigree, noText);
  for (const some of slices(unclear, AT_ONCE)) {
    const isUnmatched = ({ found, revisions }: Pedigree): boolean =>
      Object.values(found).some(({ source }) => !revisions.some((each) => each.source === source));
    const history = await loadHistory?.(some.filter(isUnmatched).flatMap(({ revisions }) => revisions));
    const textOf = await loadFoundTexts(application, some, history);
    for (const pedigree of some) relate(pedigree, textOf);
  }
  differences.sort(({ pedigree: a }, { pedigree: b }) => (a.name < b.name ? -1 : 1));
  return { report: reportOn(application, pedigrees, differences), differences };
}

/** Whether the status has a file that came into the history after its first commit or folder. */
function hasLaterRevision(pedigrees: readonly Pedigree[], stage: (typeof stages)[number]): boolean {
  const start = pedigrees.reduce(
    (least, { revisions }) => Math.min(least, revisions[0]?.order ?? Infinity),
    Infinity,
  );
  return pedigrees.some(({ found: { [stage]: own }, revisions }) => {
    const order = own && revisions.find(({ source }) => source === own.source)?.order;
    return order !== undefined && order > start;
  });
}

function lettersOf({ found }: Pedigree, textOf: TextOf): ByStage<string> {
  const letters: ByStage<string> = {};
  for (const stage of stages) {
    const own = found[stage];
    if (!own) continue;
    const twin = stages.find((other) => {
      const theirs = letters[other] && found[other];
      return theirs && (agrees(theirs, own, noText) || isSameText(theirs, own, textOf));
    });
    letters[stage] = twin ? letters[twin] : "ABC"[new Set(Object.values(letters)).size];
  }
  return letters;
}

export function typeOf({ found }: Pedigree): string {
  return (found.development ?? found.test ?? found.production)?.type ?? "";
}

function reportOn(
  { parts }: FoundApplication,
  pedigrees: readonly Pedigree[],
  differences: readonly Difference[],
): ImportReport {
  const report: ImportReport = {
    onlyInProduction: [],
    neverReleased: [],
    lackedByDevelopment: [],
    notInHistory: [],
    loadablesWithoutSources: [],
  };
  const add = (list: ReportList, pedigree: Pedigree, note: string): unknown =>
    report[list].push({ name: pedigree.name, type: typeOf(pedigree), note });
  for (const { pedigree, letters } of parts.production ? differences : []) {
    const { production, test, development } = letters;
    if (production && !development) add("onlyInProduction", pedigree, test ? "TEST has it too" : "");
    const ahead = (["test", "development"] as const).filter(
      (stage) => letters[stage] && letters[stage] !== production,
    );
    if (ahead.length > 0)
      add(
        "neverReleased",
        pedigree,
        `${production ? "changed" : "new"} in ${ahead.map(statusOf).join(" and ")}`,
      );
  }
  for (const pedigree of pedigrees) {
    const { held, found, revisions, isOffHistory } = pedigree;
    const line = revisions.length > 1 && held.development ? ancestorsOf(held.development) : undefined;
    const lacked = stages.filter((stage) => held[stage] && line?.has(held[stage]) === false);
    if (lacked.length > 0) add("lackedByDevelopment", pedigree, `in ${lacked.map(statusOf).join(" and ")}`);
    if (isOffHistory)
      add(
        "notInHistory",
        pedigree,
        lacked.includes("production") ? "changed outside it" : "taken to be part of it",
      );
    const having = stages.filter((stage) => found[stage]);
    if (having.every((stage) => !found[stage]?.source))
      add("loadablesWithoutSources", pedigree, `in ${having.map(statusOf).join(" and ")}`);
  }
  for (const list of Object.values(report)) list.sort((a, b) => (a.name < b.name ? -1 : 1));
  return report;
}
