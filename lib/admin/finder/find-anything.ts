import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { USUAL_DICTIONARY } from "@/lib/dictionary/entries/dictionary";
import { visibleEntries } from "@/lib/dictionary/entries/find-entries";
import { nameSearch, normalizeName } from "@/lib/text/formats/names";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { heldVersion } from "@/lib/estate/placements/placements";
import { text } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { containing, rows } from "@/lib/platform/runtime/database";

const found = z.object({
  kind: z.enum([
    "application",
    "object",
    "event",
    "event-group",
    "request",
    "status",
    "link",
    "path",
    "user",
    "group",
    "entry",
  ]),
  name: z.string(),
  application: z.string().nullable(),
  /** An object's type, an event's state, a status's type. */
  type: z.string().nullable(),
  description: z.string(),
});

const MOST_OF_A_KIND = 8;

export const findAnything = query({
  name: "system.find",
  summary: "The best few entities of each kind for a part of a name, a range, a description or a keyword.",
  right: "sign-in",
  access: { kind: "none" },
  forPages: true,
  input: z.object({
    text: text(255).trim().min(1).describe("Part of a name, a range, a description or a keyword."),
  }),
  output: z.array(found),
  async run(context, input) {
    const { tx, user } = context;
    const name = normalizeName(input.text);
    const pattern = containing(input.text);
    const named = (column: SQL): SQL => nameMatches(column, input.text);
    const described = sql`(e.description ilike ${pattern} or ${name} = any(e.keywords))`;
    const inApplication = sql`join applications a on a.id = e.application_id`;
    const kinds: Partial<Record<z.output<typeof found>["kind"], SQL>> = {
      application: sql`select name, name, null, title from applications e where ${named(sql`name`)} or title ilike ${pattern} or ${described}`,
      object: sql`select e.name, a.name, (select type from versions where id = ${heldVersion(sql`e.id`, CONTROL)}), ''
        from (select * from objects where ${named(sql`name`)} order by name <> ${name}, not starts_with(name, ${name}), name limit 200) e ${inApplication}
        where ${heldVersion(sql`e.id`, CONTROL)} is not null`,
      event: sql`select e.name, a.name, e.state, e.description from events e ${inApplication}
        where ${named(sql`e.name`)} or e.description ilike ${pattern} order by e.name <> ${name}, e.id desc limit ${MOST_OF_A_KIND}`,
      "event-group": sql`select name, null, state, description from event_groups where ${named(sql`name`)} or description ilike ${pattern}`,
      request: sql`select name, null, null, subject from requests where ${named(sql`name`)} or subject ilike ${pattern} or ticket ilike ${pattern}`,
      status: sql`select name, null, type, description from statuses e where ${named(sql`name`)} or ${described}`,
      link: sql`select s.name, a.name, s.type, e.description from links e ${inApplication} join statuses s on s.id = e.status_id where ${described} or e.library = ${name}`,
      path: sql`select f.name || ' → ' || t.name, a.name, null, e.description from paths e ${inApplication}
        join statuses f on f.id = e.from_status_id join statuses t on t.id = e.to_status_id where ${described}`,
      ...(user.rights.includes("administer") && {
        user: sql`select username, null, null, name from users where ${named(sql`username`)} or name ilike ${pattern}`,
        group: sql`select name, null, null, description from groups where ${named(sql`name`)} or description ilike ${pattern}`,
      }),
    };
    // Other kinds are hidden by the database. These are needed to find one's way, so only their own facts are kept back.
    if (user.may.statuses === "none") delete kinds.status;
    if (user.may.links === "none") delete kinds.link;
    if (user.may.paths === "none") delete kinds.path;
    const best = Object.entries(kinds).map(
      (
        [kind, select],
        rank,
      ) => sql`(select ${kind}::text as kind, ${rank}::int as rank, name::text, application::text, type::text, left(description, 200) as description
        from (${select}) found(name, application, type, description)
        order by name <> ${name}, not starts_with(name, ${name}), name, application limit ${MOST_OF_A_KIND})`,
    );
    const stored = await rows<z.output<typeof found>>(
      tx,
      sql`select * from (${sql.join(best, sql` union all `)}) found order by name <> ${name}, rank, not starts_with(name, ${name}), name`,
    );
    const isNamed = nameSearch(input.text);
    const distance = (each: { name: string }): number =>
      each.name === name ? 0 : each.name.startsWith(name) ? 1 : 2;
    const entries = (await visibleEntries(context))
      .filter((each) => isNamed(each.name))
      .sort((one, other) => distance(one) - distance(other))
      .slice(0, MOST_OF_A_KIND)
      .map((each) => ({ ...each, kind: "entry" as const, application: USUAL_DICTIONARY, description: "" }));
    return [...stored, ...entries].sort(
      (one, other) => Number(other.name === name) - Number(one.name === name),
    );
  },
});
