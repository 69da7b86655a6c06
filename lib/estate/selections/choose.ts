import { type SQL, sql } from "drizzle-orm";
import type { Application } from "@/lib/estate/applications/find";
import { contentColumns } from "@/lib/estate/objects/object-contents";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { text } from "@/lib/platform/vocabulary/fields";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { formatListEntry, isClause, type ListEntry } from "@/lib/text/formats/object-list";
import {
  fitsLibrary,
  fitsOutside,
  isSelected,
  type Surroundings,
} from "@/lib/text/formats/select/match-clause";
import { parseSelectClause, type Selection } from "@/lib/text/formats/select/parse-clause";
import { LONGEST_CLAUSE } from "@/lib/text/formats/select/words";
import { parseWorkplan } from "@/lib/text/formats/select/workplan-text";
import { Refusal } from "@/lib/text/refusal";
import { findWorkplan } from "./find-workplan";
import { type Candidate, describe, type Ground, loadFacts } from "./load-facts";

/** A select clause as an operation's input. */
export const selectInput = text(LONGEST_CLAUSE)
  .optional()
  .describe("Only what this select clause takes, such as * NATTYPE P FMDATE TODAY.");

export async function workplanEntries(db: Database, name: string): Promise<ListEntry[]> {
  return parseWorkplan((await findWorkplan(db, name)).text, installedTypes()).entries;
}

function asSelection(entry: ListEntry): Selection {
  if (isClause(entry)) return parseSelectClause(entry.name, installedTypes());
  if (entry.status)
    throw new Refusal(
      "invalid",
      "workplan-names-status",
      `The workplan's entry ${formatListEntry(entry)} names a status, which only an object list can do. Use a workplan without one here.`,
      "select",
    );
  return { name: entry.name, types: entry.type === "*" ? undefined : [entry.type], version: entry.version };
}

async function surroundingsOf(db: Database, { id, name }: Application): Promise<Surroundings> {
  const links = await rows<Surroundings["libraries"][number]>(
    db,
    sql`select library as name, dbid, fnr from links where application_id = ${id}`,
  );
  return { application: name, libraries: [{ name, dbid: null, fnr: null }, ...links], now: new Date() };
}

/** Those of the candidates that a select clause takes. */
export async function choose<Each extends Candidate>(
  db: Database,
  ground: Ground,
  candidates: readonly Each[],
  selection: Selection,
): Promise<Each[]> {
  const around = await surroundingsOf(db, ground.application);
  if (!fitsLibrary(selection, around)) {
    const known = new Set(
      around.libraries.flatMap(({ name, dbid, fnr }) =>
        name ? `${name}${dbid ? ` (${dbid},${fnr})` : ""}` : [],
      ),
    );
    throw new Refusal(
      "not-found",
      "no-library",
      `The select clause names a library that ${around.application} does not have. It has ${[...known].join(", ")}. Change the clause, or give a link that library.`,
      "select",
    );
  }
  const saved = selection.workplan
    ? (await workplanEntries(db, selection.workplan)).map(asSelection)
    : [{ name: "*" }];
  // A list may have thousands of single names, which are looked up.
  const exact = new Map<string, Selection[]>();
  const ranges = saved.filter((each) => {
    if (/[*?<>]/.test(each.name) || each.folder !== undefined) return true;
    exact.set(each.name, [...(exact.get(each.name) ?? []), each]);
    return false;
  });
  const possible = candidates.map(describe).filter(({ facts }) => fitsOutside(selection, facts));
  const asked = [selection, ...saved].flatMap((each: Selection) =>
    each.except ? [each, each.except] : each,
  );
  await loadFacts(db, ground, possible, asked);
  return possible
    .filter(
      ({ facts }) =>
        [...(exact.get(facts.name) ?? []), ...ranges].some((each) => isSelected(each, facts, around)) &&
        isSelected(selection, facts, around),
    )
    .map(({ candidate }) => candidate as Each);
}

/** The ids of the versions that a clause takes, among the `v` of `from`, which also joins their objects as `o`. */
export async function chooseVersions(
  db: Database,
  application: Application,
  selection: Selection,
  from: SQL,
): Promise<number[]> {
  const versions = await rows<Candidate & { id: number }>(
    db,
    sql`select v.id, o.name, v.number, ${contentColumns("v")} ${from}`,
  );
  return (await choose(db, { application }, versions, selection)).map(({ id }) => id);
}

/** As `chooseVersions`, as a condition on the version's `id`. Without a clause it always holds. */
export async function isChosen(
  db: Database,
  application: Application,
  select: string | undefined,
  from: SQL,
  id: SQL,
): Promise<SQL> {
  if (!select?.trim()) return sql`true`;
  const ids = await chooseVersions(db, application, parseSelectClause(select, installedTypes()), from);
  return sql`${id} in (select unnest(${array(ids, "int")}))`;
}
