import { type SQL, sql } from "drizzle-orm";
import { type Mark, marks } from "@/lib/text/compare/marks";
import { ahead } from "@/lib/platform/contents/ahead";
import { runTask } from "@/lib/platform/contents/threads";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { Refusal } from "@/lib/text/refusal";
import { array, type Database, only, rows } from "@/lib/platform/runtime/database";
import { type Pair, streamPairs } from "./pairs";
import { type Side, sideColumns, type SideObject } from "./side";
import type { Comparison } from "./side-address";

/** What a list shows of an object. */
export type Listed = Pick<SideObject, "type" | "version" | "codePage">;

export interface MarkedPair {
  mark: Mark;
  name: string;
  before: Listed | null;
  after: Listed | null;
  /** Its bytes differ, and only its text made it equal. */
  equalAsText: boolean;
  /** Only where they are asked for, and the two are not equal. */
  contents: Pair | null;
}

export interface Selection {
  search?: string;
  marks?: Mark[];
  offset?: number;
  limit?: number;
  withContents?: boolean;
}

export interface Collation {
  /** Of everything that the search finds, whatever the marks and the page. */
  counts: Record<Mark, number>;
  pairs: MarkedPair[];
}

/** Pairs two sides by name. Hashes settle nearly all in one statement; only the rest are read. */
export async function collate(
  db: Database,
  sides: [Side, Side],
  input: Comparison,
  selection: Selection,
): Promise<Collation> {
  if (input.before.upload ?? input.after.upload)
    throw new Refusal(
      "invalid",
      "upload-is-one-file",
      "An upload is one file. Name the object to compare it with.",
      input.before.upload ? "after.name" : "before.name",
    );
  if (input.before.list ?? input.after.list)
    throw new Refusal(
      "invalid",
      "list-is-one-text",
      "An event's list is one text. Compare it with another list or a file, or take the event's objects.",
      input.before.list ? "before.list" : "after.list",
    );
  const { doubtful, ...byHash } = await markPairs(db, sides, input, selection, []);
  const equalAsText: string[] = [];
  let at = 0;
  const judged = ahead(streamPairs(sides, input, doubtful), (pairs) =>
    runTask("judgePairs", { pairs, ignore: input.ignore }, doubtful.length),
  );
  for await (const verdicts of judged) {
    for (const equal of verdicts) {
      const { namespace, name } = doubtful[at++]?.before as SideObject;
      if (equal) equalAsText.push(`${namespace} ${name}`);
    }
  }
  return equalAsText.length === 0 ? byHash : markPairs(db, sides, input, selection, equalAsText);
}

/** Arrays are much quicker to make and to read than 50,000 objects that spell out their keys. */
type Row = [Mark, string, boolean, ...ListedRow, ...ListedRow, Pair | null];
type ListedRow = [type: string | null, version: number | null, codePage: Listed["codePage"]];

function listed(...[type, version, codePage]: ListedRow): Listed | null {
  return type === null ? null : { type, version, codePage };
}

async function markPairs(
  db: Database,
  [first, second]: [Side, Side],
  input: Comparison,
  { search, marks: wanted, offset = 0, limit, withContents = false }: Selection,
  equalAsText: string[],
): Promise<Collation & { doubtful: Pair[] }> {
  const found = (side: Side): SQL =>
    sql`(select * from (${side.objects}) s where ${nameMatches(sql`s.name`, search)})`;
  const hashOf = (own: string, other: string, loadable: boolean | undefined): SQL =>
    sql.raw(
      loadable
        ? `${own}.loadable`
        : `case when ${other}.source is null then coalesce(${own}.loadable, ${own}.source) else coalesce(${own}.source, ${own}.loadable) end`,
    );
  const sameBytes = sql`${hashOf("b", "a", input.before.loadable)} = ${hashOf("a", "b", input.after.loadable)}`;
  // Naming the row itself would have Postgres build one for every object, wanted or not.
  const whole = (side: string): SQL =>
    sql.raw(
      `case when ${side}.name is not null then json_build_object(${sideColumns.map((column) => `'${column}', ${side}."${column}"`).join(", ")}) end`,
    );
  const worthReading = equalAsText.length === 0 && !input.before.loadable && !input.after.loadable;
  const { counts, pairs, doubtful } = only(
    await rows<{
      counts: Partial<Record<Mark, number>> | null;
      pairs: Row[] | null;
      doubtful: Pair[] | null;
    }>(
      db,
      sql`with paired as materialized (
            select coalesce(b.name, a.name) as name, coalesce(b.namespace, a.namespace) as namespace, mark, t.key is not null as as_text,
              b.type as b_type, b.version as b_version, b."codePage" as b_page, a.type as a_type, a.version as a_version, a."codePage" as a_page,
              doubtful, case when doubtful or (${withContents} and mark <> '=') then json_build_object('before', ${whole("b")}, 'after', ${whole("a")}) end as contents
            from ${found(first)} b full join ${found(second)} a on a.name = b.name and a.namespace = b.namespace
              left join unnest(${array(equalAsText, "text")}) t(key) on t.key = b.namespace || ' ' || b.name,
              lateral (select case when a.name is null then '>' when b.name is null then '<'
                when b.type = a.type and (${sameBytes} or t.key is not null) then '=' else '!' end as mark) m,
              lateral (select ${worthReading} and mark = '!' and b.type = a.type and 'binary' not in (b."codePage", a."codePage")
                and (${input.ignore.length > 0} or b."codePage" <> a."codePage") as doubtful) d)
          select (select json_object_agg(mark, count) from (select mark, count(*) from paired group by mark) c) as counts,
            (select json_agg(json_build_array(mark, name, as_text, b_type, b_version, b_page, a_type, a_version, a_page, contents)) from (
               select * from paired where mark = any(${array(wanted ?? marks, "text")})
               order by name, namespace offset ${offset} limit ${limit ?? null}) page) as pairs,
            (select json_agg(contents) from paired where doubtful) as doubtful`,
    ),
  );
  return {
    counts: { "=": 0, "!": 0, ">": 0, "<": 0, ...counts },
    pairs: (pairs ?? []).map((row) => ({
      mark: row[0],
      name: row[1],
      equalAsText: row[2],
      before: listed(row[3], row[4], row[5]),
      after: listed(row[6], row[7], row[8]),
      contents: row[9],
    })),
    doubtful: doubtful ?? [],
  };
}
