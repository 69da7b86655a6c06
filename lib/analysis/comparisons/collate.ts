import { type SQL, sql } from "drizzle-orm";
import { NOTHING_IGNORED } from "@/lib/text/compare/compare-files";
import { type Mark, marks } from "@/lib/text/compare/marks";
import { ahead } from "@/lib/platform/contents/ahead";
import { runTask } from "@/lib/platform/contents/threads";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { Refusal } from "@/lib/text/refusal";
import { rowBatches } from "@/lib/platform/runtime/cursor";
import { array, type Database } from "@/lib/platform/runtime/database";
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
  /** Of the equal pairs, those whose sources have different paths: how many, and the first few. Only `withContents`. */
  moved: { count: number; some: string[] };
  /** The objects that were too large for anything in them to be ignored. */
  comparedExactly: string[];
  /** In order, and in batches. They can be read once, while the transaction lasts. */
  pairs: AsyncIterable<MarkedPair[]>;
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
  const equalAsText: string[] = [];
  const comparedExactly: string[] = [];
  const judge = async (doubtful: Pair[]): Promise<void> => {
    let at = 0;
    const judged = ahead(streamPairs(sides, input, doubtful), (pairs) =>
      runTask("judgePairs", { pairs, ignore: input.ignore }, doubtful.length),
    );
    for await (const verdicts of judged) {
      for (const { equal, notes } of verdicts) {
        const { namespace, name } = doubtful[at++]?.before as SideObject;
        if (equal) equalAsText.push(`${namespace} ${name}`);
        if (notes.includes(NOTHING_IGNORED)) comparedExactly.push(name);
      }
    }
  };
  const byHash = await readMarks(db, markPairs(sides, input, selection, []), judge);
  const marked =
    equalAsText.length === 0
      ? byHash
      : await readMarks(db, markPairs(sides, input, selection, equalAsText), judge);
  return { ...marked, comparedExactly };
}

const BATCH = 2000;

/** The rows of `markPairs`: batches of the pairs that only their text can settle, then the counts, then batches of all. */
type Marked =
  | { part: 1; value: Pair[] }
  | { part: 2; value: { counts: Partial<Record<Mark, number>> | null; moved: number; someMoved: string[] } }
  | { part: 3; value: Row[] };

async function readMarks(
  db: Database,
  query: SQL,
  judge: (doubtful: Pair[]) => Promise<void>,
): Promise<Omit<Collation, "comparedExactly">> {
  const batches = rowBatches<Marked>(db, query, 1);
  const next = async (): Promise<Marked | undefined> => (await batches.next()).value?.[0];
  let row = await next();
  for (; row?.part === 1; row = await next()) await judge(row.value);
  async function* pairs(): AsyncGenerator<MarkedPair[]> {
    for (let row = await next(); row?.part === 3; row = await next())
      yield row.value.map((each) => ({
        mark: each[0],
        name: each[1],
        equalAsText: each[2],
        before: listed(each[3], each[4], each[5]),
        after: listed(each[6], each[7], each[8]),
        contents: each[9],
      }));
  }
  const { counts, moved, someMoved } = (row as Marked & { part: 2 }).value;
  return {
    counts: { "=": 0, "!": 0, ">": 0, "<": 0, ...counts },
    moved: { count: moved, some: someMoved },
    pairs: pairs(),
  };
}

/** Arrays are much quicker to make and to read than 50,000 objects that spell out their keys. */
type Row = [Mark, string, boolean, ...ListedRow, ...ListedRow, Pair | null];
type ListedRow = [type: string | null, version: number | null, codePage: Listed["codePage"]];

function listed(...[type, version, codePage]: ListedRow): Listed | null {
  return type === null ? null : { type, version, codePage };
}

function markPairs(
  [first, second]: [Side, Side],
  input: Comparison,
  { search, marks: wanted, offset = 0, limit, withContents = false }: Selection,
  equalAsText: string[],
): SQL {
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
  const batch = sql.raw(`(position - 1) / ${BATCH}`);
  return sql`with paired as materialized (
            select coalesce(b.name, a.name) as name, coalesce(b.namespace, a.namespace) as namespace, mark, t.key is not null as as_text,
              b.type as b_type, b.version as b_version, b."codePage" as b_page, a.type as a_type, a.version as a_version, a."codePage" as a_page,
              case when ${withContents} and mark = '=' and b."sourcePath" <> a."sourcePath" then b."sourcePath" end as moved,
              doubtful, case when doubtful or (${withContents} and mark <> '=') then json_build_object('before', ${whole("b")}, 'after', ${whole("a")}) end as contents
            from ${found(first)} b full join ${found(second)} a on a.name = b.name and a.namespace = b.namespace
              left join unnest(${array(equalAsText, "text")}) t(key) on t.key = b.namespace || ' ' || b.name,
              lateral (select case when a.name is null then '>' when b.name is null then '<'
                when b.type = a.type and (${sameBytes} or t.key is not null) then '=' else '!' end as mark) m,
              lateral (select ${worthReading} and mark = '!' and b.type = a.type and 'binary' not in (b."codePage", a."codePage")
                and (${input.ignore.length > 0} or b."codePage" <> a."codePage") as doubtful) d)
          select 1 as part, ${batch} as batch, json_agg(contents) as value
            from (select row_number() over () as position, contents from paired where doubtful) d group by 2
          union all select 2, 0, json_build_object('counts', json_object_agg(mark, count), 'moved', (select count(moved) from paired),
              'someMoved', array(select moved from paired where moved is not null order by moved limit 5))
            from (select mark, count(*) from paired group by mark) c
          union all select 3, ${batch},
              json_agg(json_build_array(mark, name, as_text, b_type, b_version, b_page, a_type, a_version, a_page, contents) order by position)
            from (select row_number() over (order by name, namespace) as position, * from (
              select * from paired where mark = any(${array(wanted ?? marks, "text")})
              order by name, namespace offset ${offset} limit ${limit ?? null}) page) page group by 2
          order by part, batch`;
}
