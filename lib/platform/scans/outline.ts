import type { ObjectType } from "@/lib/text/formats/object-types";
import type { Scan } from "@/lib/text/languages/scan";
import { callsRoutine } from "@/lib/text/languages/scan-builder";
import { lookupOf } from "@/lib/text/languages/targets";
import { needKey } from "./needs";

/**
 * All that binding needs to know of a plain source: one whose targets are written out, and that passes nothing to
 * what it brings in. Most sources are plain, and adding up their outlines is many times quicker than linking them.
 */
export interface Outline {
  needs: string[];
  /** Names that only another source of the same object can explain: views that it uses, and routines that it calls. */
  views?: string[];
  usedViews?: string[];
  routines?: string[];
  calledRoutines?: string[];
}

function distinct(names: readonly string[] | undefined): string[] | undefined {
  return names?.length ? [...new Set(names)] : undefined;
}

export function outlineOf(scan: Scan, type: ObjectType): Outline | undefined {
  if (scan.diagnostics.length > 0 || scan.accesses?.some(({ direct }) => direct)) return undefined;
  const needs: string[] = [];
  for (const reference of scan.references) {
    const lookup = lookupOf(reference.dynamic ? { ...reference, dynamic: undefined } : reference, type);
    if (!lookup) continue;
    // What a JCL procedure or include adds depends on the status that the job runs in.
    if (reference.dynamic || reference.arguments || reference.library || lookup.types.includes("3PRC"))
      return undefined;
    needs.push(needKey(lookup));
  }
  return {
    needs: distinct(needs) ?? [],
    views: distinct(scan.views?.map(({ name }) => name)),
    usedViews: distinct(scan.accesses?.flatMap(({ view }) => view || [])),
    routines: scan.routines,
    calledRoutines: distinct(scan.references.filter(callsRoutine).map(({ name }) => name)),
  };
}
