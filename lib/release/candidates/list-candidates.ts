import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { grewFrom } from "@/lib/analysis/lineage/descent";
import { findLink, findRoute, type Route } from "@/lib/estate/applications/find";
import { describeClash } from "@/lib/estate/objects/found-objects";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { type NamedContents, objectKey } from "@/lib/estate/objects/object-contents";
import { findDeleted, keptSurvey, type Survey, surveyFiles } from "@/lib/estate/objects/survey-files";
import { asVersion, loadBases } from "@/lib/estate/objects/workspace-forms";
import { heldVersion } from "@/lib/estate/placements/placements";
import { kindOf, targetOf } from "@/lib/estate/routes/route-kinds";
import { query } from "@/lib/kernel/operations/operation";
import { openLocation } from "@/lib/platform/locations/open-location";
import { array, type Database, expectRows, only, rows, table } from "@/lib/platform/runtime/database";
import {
  applicationName,
  destinationName,
  gitRef,
  nameSearchText,
  originName,
  paging,
} from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { neighbourOf } from "@/lib/release/plan/neighbour-origin";
import { counted } from "@/lib/text/formats/counted";
import { LARGE } from "@/lib/text/formats/list-selection";
import { table as textTable } from "@/lib/text/formats/printing";
import { listSome } from "@/lib/text/refusal";
import { alignmentCandidates, neighbourCandidates } from "./version-candidates";

const candidate = z.object({
  name: z.string(),
  type: z.string(),
  path: z.string(),
  /** The origin's version. For a file, it is the version that the file is based on. */
  version: z.number().nullable(),
  /** The file differs from that version, or is new. */
  edited: z.boolean(),
  destinationVersion: z.number().nullable(),
  /** "behind" means that the destination has a later version that was made from this one, and that nothing was edited here. */
  change: z.enum(["added", "changed", "behind", "unchanged"]),
});
type Candidate = z.output<typeof candidate>;

/**
 * SQL for a Candidate per object of the origin. Only edited files come from memory: any other file is the version that
 * is checked out, so the database can compare, count and page the rest.
 */
function candidatesIn(route: Route, edited: NamedContents[], leftOut: string[]): SQL {
  const { application, from } = route;
  const files = edited.map((object) => ({ ...object, namespace: objectType(object.type).namespace }));
  const columns = {
    name: "text",
    namespace: "text",
    type: "text",
    source: "text",
    sourcePath: "text",
    loadable: "text",
    loadablePath: "text",
  } as const;
  const isSame = (v: string): SQL =>
    sql.raw(
      `((f.source, f."sourcePath") is not distinct from (${v}.source, ${v}.source_path) and (f.loadable is null or f.loadable is not distinct from ${v}.loadable))`,
    );
  return sql`
    select o.name, p.version_id as origin_id, there.version_id as destination_id, null as type, null as path, false as edited,
      case when there.version_id is null then 'added' when there.version_id = p.version_id then 'unchanged'
           when (select ${grewFrom("later", "own")} from versions own, versions later where own.id = p.version_id and later.id = there.version_id) then 'behind'
           else 'changed' end as change
    from objects o
      join placements p on p.object_id = o.id and p.status_id = ${from.id} and p.closed_at is null
      left join placements there on there.object_id = o.id and there.status_id = ${targetOf(route).id} and there.closed_at is null
    where o.application_id = ${application.id} and o.name <> all(${array(leftOut, "text")})
    union all
    select f.name, base.id, there.id, f.type, coalesce(f."sourcePath", f."loadablePath"), not ${isSame("base")},
      case when there.id is null then 'added' when ${isSame("there")} and (base.id = there.id or not ${isSame("base")}) then 'unchanged'
           when ${isSame("base")} and ${grewFrom("there", "base")} then 'behind' else 'changed' end
    from ${table("f", files, columns)}
      left join lateral (select id from objects where application_id = ${application.id} and name = f.name and namespace = f.namespace offset 0) o on true
      left join lateral (select * from versions where id = ${heldVersion(sql`o.id`, from.id)} offset 0) base on true
      left join lateral (select * from versions where id = ${heldVersion(sql`o.id`, targetOf(route).id)} offset 0) there on true`;
}

export const candidateQuestion = z.object({
  application: applicationName,
  from: originName,
  to: destinationName,
  ref: gitRef
    .optional()
    .describe("For an origin in git: a branch, tag or commit in place of the link's branch."),
  search: nameSearchText,
  all: z.boolean().default(false).describe("Also the objects that are not waiting to move."),
  survey: z
    .uuid()
    .optional()
    .describe("From an earlier answer, to go by the files as they were then, which is quicker."),
});
type Question = z.output<typeof candidateQuestion>;

const isWaiting: SQL = sql`change in ('added', 'changed')`;

export function isWanted({ all, search }: Question): SQL {
  return sql`(${all} or ${isWaiting}) and ${nameMatches(sql`name`, search)}`;
}

export async function openCandidates(
  db: Database,
  question: Question,
): Promise<{ candidates: SQL; survey?: Survey }> {
  const route = await findRoute(db, question);
  if (kindOf(route).name === "alignment") return { candidates: alignmentCandidates(route) };
  if (route.from.type === "neighbour")
    return { candidates: neighbourCandidates(route, await neighbourOf(db, route)) };
  // However few the objects, since a small import leaves the planner without statistics.
  await expectRows(db, Infinity);
  if (!kindOf(route).makesVersions) return { candidates: candidatesIn(route, [], []) };
  const link = await findLink(db, route.application, route.from);
  const survey = await keptSurvey(question.survey, link, async () => {
    const location = openLocation(link.location, { at: question.ref });
    const taken = await surveyFiles(db, route.application, route.from, link, location);
    const bases = await loadBases(db, link, taken.edited);
    return {
      ...taken,
      edited: taken.edited.map((object) => asVersion(link, object, bases.get(objectKey(object)))),
    };
  });
  return { candidates: candidatesIn(route, survey.edited, survey.leftOut), survey };
}

function withDeleted<Item, Gone>({
  items,
  deleted,
}: {
  items: Item[];
  deleted: Gone[];
}): (Item | (Gone & { change: string; edited: boolean }))[] {
  return [...items, ...deleted.map((object) => ({ ...object, change: "deleted", edited: false }))];
}

export const listCandidates = query({
  name: "object.changes",
  summary: "What an origin has, against a destination: edited files first, then whatever else differs.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: candidateQuestion.extend({
    ...paging,
    withList: z
      .boolean()
      .default(false)
      .describe("Also give an object list of all that is added or changed."),
  }),
  output: z.object({
    total: z.number(),
    /** These three count the whole origin, whatever the search: all its objects, those that are added or changed, and the edited files among those. */
    objects: z.number(),
    waiting: z.number(),
    edited: z.number(),
    /** How many of all the origin's objects are behind. */
    behind: z.number(),
    items: z.array(candidate),
    /** Objects whose files have been deleted from the origin, and that the destination still holds. Only a retirement removes them. */
    deleted: z.array(candidate.omit({ edited: true, change: true })),
    problems: z.array(z.string()),
    survey: z.string().optional(),
    /** If it is asked for, an object list of all that is added or changed. */
    list: z.string().nullable(),
  }),
  command: {
    words: "object changes",
    summary:
      "What an origin has that a destination lacks: DEVELOPMENT against CONTROL, unless others are given.",
    arguments: { application: "<app>", from: "[from]", to: "[to]" },
    flags: { ref: "--ref <ref>", search: false, all: false, survey: false, withList: false },
    preset: { from: "DEVELOPMENT", to: "CONTROL" },
    notes: ({ problems, deleted }, { from, to }) => [
      ...problems,
      ...(deleted.length > 0
        ? [
            `Deleted in ${from}, and still in ${to}: ${listSome(deleted.map(({ name }) => name))}. Only a retirement removes an object.`,
          ]
        : []),
    ],
    json: withDeleted,
    print: ({ behind, ...found }, { to }) =>
      textTable(
        withDeleted(found),
        {
          NAME: (o) => o.name,
          TYPE: (o) => o.type,
          CHANGE: (o) => (o.edited ? `${o.change}, edited` : o.change),
          PATH: (o) => o.path,
        },
        behind > 0
          ? `Nothing is waiting to move. ${to.toUpperCase()} has a later version of ${counted(behind, "object")}.`
          : "Nothing differs.",
      ),
  },
  async run({ tx }, input) {
    const { candidates, survey } = await openCandidates(tx, input);
    const wanted = isWanted(input);
    // The order is one text, which Postgres sorts several times quicker than three columns that mostly tie.
    const found = await rows<{
      total: number;
      objects: number;
      waiting: number;
      edited: number;
      behind: number;
      items: Candidate[];
      list: string | null;
    }>(
      tx,
      sql`with candidates as materialized (${candidates}),
          page as (
            select *, (case when edited then '0' else '1' end || case change when 'changed' then '0' when 'added' then '1' when 'behind' then '2' else '3' end
              || name) collate "C" as rank
            from candidates where ${wanted}
            order by rank, origin_id offset ${input.offset} limit ${input.limit ?? null})
          select count(*) filter (where ${wanted})::int as total, count(*)::int as objects, count(*) filter (where ${isWaiting})::int as waiting,
            count(*) filter (where ${isWaiting} and edited)::int as edited, count(*) filter (where change = 'behind')::int as behind,
            (select coalesce(json_agg(json_build_object('name', name, 'type', coalesce(page.type, v.type), 'path', coalesce(path, v.source_path, v.loadable_path),
                 'version', v.number, 'edited', edited, 'destinationVersion', there.number, 'change', change) order by rank, origin_id), '[]')
             from page left join lateral (select * from versions where id = origin_id offset 0) v on true
               left join lateral (select number from versions where id = destination_id offset 0) there on true) as items,
            case when not ${input.withList} then null when count(*) > ${LARGE} and bool_and(${isWaiting}) then '*,*' else (
              select coalesce(string_agg(name || ',' || coalesce(c.type, v.type), e'\n' order by edited desc, name), '')
              from candidates c left join versions v on v.id = origin_id where ${isWaiting}) end as list
          from candidates`,
    );
    const problems = (survey?.clashes ?? []).map(
      (clash) => `${describeClash(clash, "")}. Remove or rename one of them.`,
    );
    const deleted = survey ? await findDeleted(tx, await findRoute(tx, input), survey) : [];
    return { ...only(found), deleted, problems, survey: input.survey ?? survey?.id };
  },
});
