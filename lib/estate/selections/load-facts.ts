import { lstatSync } from "node:fs";
import { join } from "node:path";
import { sql } from "drizzle-orm";
import type { Application, Link } from "@/lib/estate/applications/find";
import type { NamedContents } from "@/lib/estate/objects/object-contents";
import { isReleased } from "@/lib/estate/placements/placements";
import { fromBatch, type PackedBatch, unpack } from "@/lib/platform/contents/packed";
import { loadContents } from "@/lib/platform/contents/store";
import type { Location } from "@/lib/platform/locations/location";
import { array, type Database, isoTime, rows, table } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { decodeText } from "@/lib/text/formats/code-pages";
import { type Facts, needsHistory, needsSize, needsText } from "@/lib/text/formats/select/match-clause";
import type { Criteria } from "@/lib/text/formats/select/parse-clause";

/** A version, or with no `number`, an object's files. */
export type Candidate = NamedContents & { number?: number | null };

/** Whose objects are chosen, and where those lie that are files. */
export interface Ground {
  application: Application;
  files?: { link: Link; location: Location };
}

export interface Described {
  candidate: Candidate;
  facts: Facts;
}

const hashOf = ({ source, loadable }: Candidate): string => (source ?? loadable) as string;

export function describe(candidate: Candidate): Described {
  const { name, type, source, loadable, sourcePath, loadablePath, number } = candidate;
  const path = sourcePath ?? loadablePath ?? "";
  return {
    candidate,
    facts: { name, type, path, hasSource: Boolean(source), hasLoadable: Boolean(loadable), version: number },
  };
}

/** Adds the facts that cost something, as far as the criteria ask about them. */
export async function loadFacts(
  db: Database,
  ground: Ground,
  all: Described[],
  asked: Criteria[],
): Promise<void> {
  if (asked.some(needsHistory)) await loadHistory(db, ground, all);
  const sized = asked.some(needsSize);
  const isRead = ({ facts }: Described): boolean => asked.some((criteria) => needsText(criteria, facts.type));
  const wanted = sized ? all : all.filter(isRead);
  if (wanted.length === 0) return;

  const hashes = wanted.map(({ candidate }) => hashOf(candidate));
  const stored = await rows<{ hash: string; size: number }>(
    db,
    sql`select hash, size from contents where hash = any(${array(hashes, "text")})`,
  );
  const sizes = new Map(stored.map(({ hash, size }) => [hash, size]));
  const byHash = new Map<string, Described[]>();
  for (const each of wanted) {
    const hash = hashOf(each.candidate);
    each.facts.size = sizes.get(hash);
    if (isRead(each) || !sizes.has(hash)) byHash.set(hash, [...(byHash.get(hash) ?? []), each]);
  }
  const take = (batch: PackedBatch): void => {
    for (const content of fromBatch(batch))
      for (const each of byHash.get(content.hash) ?? []) {
        const { codePage } = each.candidate;
        each.facts.size = content.size;
        if (isRead(each) && codePage !== "binary") each.facts.text = decodeText(unpack(content), codePage);
      }
  };
  for await (const batch of loadContents(
    db,
    [...byHash.keys()].filter((hash) => sizes.has(hash)),
  ))
    take(batch);
  const files = [...byHash].flatMap(([hash, [first]]) =>
    sizes.has(hash) || !first ? [] : { path: first.facts.path },
  );
  if (ground.files)
    for await (const { contents } of ground.files.location.read(files, { pack: true })) take(contents);
}

/** A version was saved when, by whom and through what its event was. So was a file that still has its bytes. */
async function loadHistory(db: Database, { application, files }: Ground, all: Described[]): Promise<void> {
  const asked = all.map(({ candidate }, at) => ({
    at,
    name: candidate.name,
    namespace: objectType(candidate.type).namespace,
    number: candidate.number,
    hash: hashOf(candidate),
  }));
  const found = await rows<{ at: number; savedAt: string; user: string; terminal: string | null }>(
    db,
    sql`with made as materialized (
          select c.at, v.event_id from ${table("c", asked, { at: "int", name: "text", namespace: "text", number: "int", hash: "text" })},
          lateral (select v.event_id from objects o join versions v on v.object_id = o.id
                   where o.application_id = ${application.id} and o.name = c.name and o.namespace = c.namespace and ${isReleased}
                     and coalesce(v.number = c.number, coalesce(v.source, v.loadable) = c.hash) order by v.number limit 1) v),
        makers as materialized (
          select e.id, ${isoTime(sql`coalesce(e.started_at, e.added_at)`)} as "savedAt", e.added_by as user,
            (select upper(channel) from audit_records where subject = e.name and action like 'event.%' order by action = 'event.added' desc, number desc limit 1) as terminal
          from events e where e.id in (select event_id from made))
        select made.at, makers.* from made join makers on makers.id = made.event_id`,
  );
  for (const { at, savedAt, user, terminal } of found)
    Object.assign(all[at]?.facts ?? {}, { savedAt: new Date(savedAt), user, terminal: terminal ?? "" });
  const address = files?.link.location;
  if (address?.kind !== "folder") return;
  for (const { facts } of all)
    facts.savedAt ??= lstatSync(join(address.path, facts.path), { throwIfNoEntry: false })?.mtime;
}
