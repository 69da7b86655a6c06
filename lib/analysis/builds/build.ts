import { sql } from "drizzle-orm";
import type { LinkedObject } from "@/lib/analysis/xref/linker";
import { type Member, memberColumns } from "@/lib/analysis/xref/shelf";
import {
  array,
  batchesOf,
  type Database,
  manyRows,
  rows,
  storableText,
  table,
} from "@/lib/platform/runtime/database";
import { isDynamicCall, LOOK_CLOSER, needKey } from "@/lib/platform/scans/needs";
import { isBuilt } from "@/lib/text/languages/predefined-types";
import { SCANNER_VERSION } from "@/lib/text/languages/scanner";

export interface Build {
  versionId: number;
  /** Version ids, in ascending order. */
  subordinates: number[];
  unbound: string[];
  needs: string[];
}

/** What a linked object is built with. Copycode and the like is only ever built as part of something else. */
export function buildOf({ member, references, diagnostics }: LinkedObject): Build {
  const subordinates = new Set<number>();
  const unbound = new Set<string>();
  const needs = new Set<string>();
  if (diagnostics.length > 0) needs.add(LOOK_CLOSER);
  for (const reference of references) {
    const { need, subordinate } = reference;
    // What a JCL procedure adds depends on the status that the job runs in.
    if (isDynamicCall(reference, member.type) || need?.types.includes("3PRC")) needs.add(LOOK_CLOSER);
    if (!need || reference.targets[0]?.objectId === member.objectId) continue;
    needs.add(needKey(need));
    if (need.binding !== "compile") continue;
    if (!subordinate) unbound.add(needKey(need));
    else if (isBuilt(member.type)) subordinates.add(subordinate.versionId as number);
  }
  return {
    versionId: member.versionId as number,
    subordinates: [...subordinates].sort((a, b) => a - b),
    unbound: [...unbound],
    needs: [...needs],
  };
}

function asLines(keys: readonly string[]): string {
  return storableText(keys.join("\n"));
}

export async function storeBuilds(tx: Database, builds: readonly Build[]): Promise<void> {
  for (const batch of batchesOf(builds)) {
    const flat = batch.map(({ versionId, subordinates, unbound, needs }) => ({
      id: versionId,
      subordinates: `{${subordinates.join()}}`,
      unbound: asLines(unbound),
      needs: asLines(needs),
    }));
    await tx.execute(sql`
    insert into builds (version_id, subordinates, unbound, needs, scanner_version)
    select id, subordinates::int[], string_to_array(unbound, e'\n'), string_to_array(needs, e'\n'), ${SCANNER_VERSION}
    from ${table("b", flat, { id: "int", subordinates: "text", unbound: "text", needs: "text" })}`);
  }
}

/** By version id, the ids of the versions that it was built with. */
export async function loadSubordinates(
  db: Database,
  versionIds: readonly number[],
): Promise<Map<number, number[]>> {
  if (versionIds.length === 0) return new Map();
  const found = await manyRows<{ id: number; subordinates: number[] }>(
    db,
    sql`select version_id as id, subordinates from builds where version_id = any(${array(versionIds, "int")})`,
  );
  return new Map(found.map(({ id, subordinates }) => [id, subordinates]));
}

/** By version id, the subordinates that were absent at its build. Most versions had none, and are left out. */
export async function loadUnbound(
  db: Database,
  versionIds: readonly number[],
): Promise<Map<number, string[]>> {
  const found = await rows<{ id: number; unbound: string[] }>(
    db,
    sql`select version_id as id, unbound from builds where version_id = any(${array(versionIds, "int")}) and unbound <> '{}'`,
  );
  return new Map(found.map(({ id, unbound }) => [id, unbound]));
}

/** By id. */
export async function loadVersions(db: Database, ids: Iterable<number>): Promise<Map<number, Member>> {
  const found = await rows<Member>(
    db,
    sql`select ${memberColumns}, a.name as application from versions v join objects o on o.id = v.object_id join applications a on a.id = o.application_id
        where v.id = any(${array([...new Set(ids)], "int")})`,
  );
  return new Map(found.map((member) => [member.versionId as number, member]));
}

/** For each of these versions, those that it was built with. */
export async function loadBound(
  db: Database,
  members: readonly Member[],
): Promise<(member: Member) => Member[]> {
  const builds = await loadSubordinates(
    db,
    members.map(({ versionId }) => versionId as number),
  );
  const versions = await loadVersions(db, [...builds.values()].flat());
  return ({ versionId }) => builds.get(versionId as number)?.flatMap((id) => versions.get(id) ?? []) ?? [];
}
