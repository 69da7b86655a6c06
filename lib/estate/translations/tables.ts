import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { translationTables } from "@/db/translations";
import { findTable, type TranslationTable } from "@/lib/estate/applications/find-translation-table";
import { withoutStamps } from "@/lib/estate/applications/without-stamps";
import { type ChangeContext, operation, query } from "@/lib/kernel/operations/operation";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import {
  copyName,
  described,
  describedView,
  modified,
  requireRevision,
  revision,
  stampsView,
  tableName,
  text,
} from "@/lib/platform/vocabulary/fields";
import { facts, purged, saved, sections, table } from "@/lib/text/formats/printing";
import { entriesFault, formatEntry, parseEntries } from "@/lib/text/formats/translation-entries";
import { listSome, Refusal, refuseIf } from "@/lib/text/refusal";

const number = z.int().min(0).nullable();
const entry = z.object({
  fromDbid: number.describe("The DBID that a DDM has. Null is any."),
  fromFnr: number.describe("The FNR that a DDM has. Null is any."),
  toDbid: number.describe("The DBID that it gets. Null keeps it."),
  toFnr: number.describe("The FNR that it gets. Null keeps it."),
});

/** As records, or as text with an entry to a line. */
const entries = z
  .union([z.array(entry), text(500_000)])
  .transform((given) => {
    const all = typeof given === "string" ? parseEntries(given) : given;
    refuseIf(entriesFault(all));
    return all;
  })
  .describe(
    "All of its entries: as objects, or a text with DBID,FNR=DBID,FNR on each line, where * is any or the same number.",
  );

const tableView = z.object({
  name: z.string(),
  entries: z.array(entry),
  links: z.array(z.object({ application: z.string(), status: z.string() })),
  ...describedView,
  ...stampsView,
});

async function viewTables(db: Database, tables: TranslationTable[]): Promise<z.input<typeof tableView>[]> {
  const users = await rows<{ name: string; application: string; status: string }>(
    db,
    sql`select l.translation_table as name, a.name as application, s.name as status
        from links l join applications a on a.id = l.application_id join statuses s on s.id = l.status_id
        where l.translation_table is not null order by a.name, s.id`,
  );
  return tables.map((table) => ({ ...table, links: users.filter(({ name }) => name === table.name) }));
}

async function createTable(
  { tx, user, audit }: ChangeContext,
  values: Omit<typeof translationTables.$inferInsert, "addedBy">,
  field: string,
): Promise<z.input<typeof tableView>> {
  const { name, description, keywords } = values;
  if (await tx.$count(translationTables, eq(translationTables.name, name)))
    throw new Refusal(
      "conflict",
      "name-taken",
      `There is a table ${name} already. Choose another name.`,
      field,
    );
  audit({
    action: "translation.added",
    subject: name,
    details: { description, keywords, entries: values.entries?.map(formatEntry) },
  });
  const added = await tx
    .insert(translationTables)
    .values({ ...values, addedBy: user.name })
    .returning();
  return { ...only(added), links: [] };
}

function usersOf({ links }: z.output<typeof tableView>): string | null {
  return links.map(({ application, status }) => `${application} in ${status}`).join(", ") || null;
}

export function describeTable(shown: z.output<typeof tableView>): string {
  return sections(
    facts({
      Table: shown.name,
      "Used by": usersOf(shown),
      Description: shown.description,
      Keywords: shown.keywords.join(", "),
    }),
    shown.entries.map(formatEntry).join("\n") || "It has no entries.",
  );
}

const listTables = query({
  name: "translation.list",
  summary: "All file translation tables, with the links that use them.",
  right: "sign-in",
  access: { kind: "translations", needs: "list" },
  input: z.object({}),
  output: z.array(tableView),
  command: {
    words: "translation list",
    print: (all) =>
      table(
        all,
        {
          TABLE: (t) => t.name,
          ENTRIES: (t) => t.entries.length,
          "USED BY": usersOf,
          DESCRIPTION: (t) => t.description,
        },
        "No tables.",
      ),
  },
  run: async ({ tx }) =>
    viewTables(tx, await tx.select().from(translationTables).orderBy(translationTables.name)),
});

const showTable = query({
  name: "translation.show",
  summary: "A file translation table, with the links that use it.",
  right: "sign-in",
  access: { kind: "translations", needs: "list" },
  input: z.object({ table: tableName }),
  output: tableView,
  command: {
    words: "translation show",
    arguments: { table: "<name>" },
    print: describeTable,
  },
  run: async ({ tx }, { table }) => only(await viewTables(tx, [await findTable(tx, table)])),
});

const addTable = operation({
  name: "translation.add",
  summary: "Add a table that gives DDMs another DBID and FNR on their way to a location.",
  right: "administer",
  access: { kind: "translations", needs: "modify", targets: ({ table }) => ({ changedTable: table }) },
  input: z.object({ table: tableName, entries: entries.optional(), ...described }),
  output: tableView,
  run: (context, { table: name, ...fields }) => createTable(context, { name, ...fields }, "table"),
});

const copyTable = operation({
  name: "translation.copy",
  summary: "Add a file translation table with another's entries.",
  right: "administer",
  access: {
    kind: "translations",
    needs: "modify",
    targets: ({ table, to }) => ({ changedTable: [table, to] }),
  },
  input: z.object({ table: tableName, to: copyName }),
  output: tableView,
  command: {
    words: "translation copy",
    arguments: { table: "<name>", to: "<new-name>" },
    print: saved,
  },
  run: async (context, { table, to }) =>
    createTable(context, { ...withoutStamps(await findTable(context.tx, table)), name: to }, "to"),
});

const modifyTable = operation({
  name: "translation.modify",
  summary:
    "Change a file translation table. What is in a location stays as it is until it is released again.",
  right: "administer",
  access: { kind: "translations", needs: "modify", targets: ({ table }) => ({ changedTable: table }) },
  input: z.object({ table: tableName, revision, entries: entries.optional(), ...described }),
  output: tableView,
  async run({ tx, user, audit }, { table: name, revision, ...fields }) {
    const table = await findTable(tx, name, "for update");
    requireRevision(name, table, revision);
    audit({
      action: "translation.modified",
      subject: name,
      details: { ...fields, entries: fields.entries?.map(formatEntry) },
    });
    const saved = await tx
      .update(translationTables)
      .set({ ...fields, ...modified(table, user) })
      .where(eq(translationTables.id, table.id))
      .returning();
    return only(await viewTables(tx, saved));
  },
});

const purgeTable = operation({
  name: "translation.purge",
  summary: "Remove a file translation table that no link uses.",
  right: "administer",
  access: { kind: "translations", needs: "modify", targets: ({ table }) => ({ changedTable: table }) },
  input: z.object({ table: tableName }),
  output: tableView,
  command: {
    words: "translation purge",
    arguments: { table: "<name>" },
    print: purged,
  },
  async run({ tx, audit }, input) {
    const table = only(await viewTables(tx, [await findTable(tx, input.table, "for update")]));
    if (table.links.length > 0) {
      const users = listSome(table.links.map(({ application, status }) => `${application} in ${status}`));
      throw new Refusal(
        "conflict",
        "table-in-use",
        `${table.name} cannot be purged: it is used by ${users}. Take it off there first.`,
      );
    }
    await tx.delete(translationTables).where(eq(translationTables.name, table.name));
    audit({
      action: "translation.purged",
      subject: table.name,
      details: { entries: table.entries.map(formatEntry) },
    });
    return table;
  },
});

export const translationOperations = [
  listTables,
  showTable,
  addTable,
  copyTable,
  modifyTable,
  purgeTable,
] as const;
