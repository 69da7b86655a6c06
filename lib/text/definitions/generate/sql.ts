import { Refusal } from "@/lib/text/refusal";
import type { FileEntry } from "../entry";
import { alterTable, notIn, undone } from "../sql/alter-tables";
import { wrapped } from "../sql/spelling";
import { type Context, tablesOf } from "../sql/tables";
import { addConstraint, comment, createTable, foreignKeysOf, viewsOf } from "../sql/write-tables";
import { storageName } from "./db2-storage";
import { type Generated, generator } from "./generator";

const options = { schema: { label: "Schema, for a file that has none", term: "Creator", usual: "" } };

function placeOf(file: FileEntry, { dialect, find }: Context): string {
  if (dialect !== "db2") return "";
  const space = file.type === "FIC" ? file.dataspace : undefined;
  const database = find("DS", space)?.database ?? file.database;
  const isDb2 =
    space !== undefined || (find("DA", database)?.product ?? (file.type === "FIC" && "db2")) === "db2";
  if (!isDb2 || !(database ?? space)) return "";
  const names = [database, space].flatMap((name) => (name ? storageName(name) : []));
  return ` IN ${space ? "" : "DATABASE "}${names.join(".")}`;
}

/** The statements that can run at once, and those that need other files' tables. */
function statementsOf(file: FileEntry, context: Context): [own: string[], deferred: string[]] {
  const earlier = context.earlier as FileEntry | undefined;
  const before: Context = { ...context, ...context.formerly, notes: [] };
  if (earlier && (earlier.type === "FIU") !== (file.type === "FIU"))
    throw new Refusal(
      "invalid",
      "cannot-alter",
      `ALTER cannot turn a table into a view, or back. Generate ${file.name} whole.`,
    );
  if (file.type === "FIU") {
    const [now, was] = [viewsOf(file, context), earlier?.type === "FIU" ? viewsOf(earlier, before) : []];
    const dropped = notIn(was, now).map(({ name }) => `DROP VIEW ${name};`);
    if (dropped[0])
      context.notes.push("A changed view is dropped and created, so its privileges must be granted again.");
    return [[], [...dropped, ...notIn(now, was).map(({ text }) => text)].flatMap(wrapped)];
  }
  const [tables, old] = [tablesOf(file, context), earlier ? tablesOf(earlier, before) : []];
  const place = placeOf(file, context);
  if (earlier && old[0]?.name !== tables[0].name)
    throw new Refusal(
      "invalid",
      "cannot-alter",
      `ALTER cannot make ${old[0]?.name} into ${tables[0].name}. Generate it whole, and copy its rows.`,
    );
  const lacksKey =
    old[0] &&
    tables[0].columns.some(({ added, name }) => added && !old[0]?.columns.some((each) => each.name === name));
  const [keys, oldKeys] = [
    foreignKeysOf(file, tables, context),
    earlier ? foreignKeysOf(earlier, old, before) : [],
  ];
  const own = [
    ...(earlier && placeOf(earlier, before) !== place
      ? undone(
          context.notes,
          `ALTER cannot move ${tables[0].name} to another tablespace. Unload it, create it again and load it.`,
        )
      : []),
    ...notIn(oldKeys, keys).flatMap(({ table, name }) =>
      wrapped(`ALTER TABLE ${table.name} DROP CONSTRAINT ${name};`),
    ),
    ...tables.flatMap((table) => {
      const was = old.find(({ name }) => name === table.name);
      if (was) return alterTable(file, was, table, context);
      if (lacksKey)
        return undone(context.notes, `${table.name} cannot be created before ${tables[0].name} has its key.`);
      // A tablespace of today's kind holds one table, so Db2 makes those of the others.
      const own = table.of
        ? place.replace(/^ IN (?:(\S+)\.\S+|\S+)$/, (_, database) =>
            database ? ` IN DATABASE ${database}` : "",
          )
        : place;
      return createTable(file, table, context, own);
    }),
    ...old
      .filter(({ name }) => !tables.some((table) => table.name === name))
      .flatMap(({ name }) =>
        undone(
          context.notes,
          `${name} is no longer documented, and stays with its data.`,
          `DROP TABLE ${name};`,
        ),
      ),
  ];
  return [own, notIn(keys, oldKeys).flatMap((key) => addConstraint(key.table, key))];
}

function generateSql(file: FileEntry, context: Context): Generated {
  const [own, deferred] = statementsOf(file, context);
  const isSame = own.length + deferred.length === 0;
  if (isSame && !context.earlier)
    throw new Refusal("invalid", "no-fields", `${file.name} has no field that is a column. Add one.`);
  const heading = comment(
    isSame ? `${file.name} needs no change.` : `${file.name}${file.abstract && `: ${file.abstract}`}`,
  );
  return { lines: [...heading, ...own, ...deferred], notes: context.notes, deferred: deferred.length };
}

export const sql = generator({
  kind: "sql",
  label: "SQL CREATE statements",
  words: ["CR", "SQL-CREATE"],
  from: "FIA",
  memberType: "3GEN",
  relates: true,
  options,
  generate: (file: FileEntry, { schema }, surroundings) =>
    generateSql(file, { ...surroundings, dialect: "portable", schema, notes: [] }),
});

export const db2Table = generator({
  kind: "db2-table",
  label: "Db2 table or view",
  words: ["T2", "TABLE"],
  from: "FIA",
  memberType: "3GEN",
  alters: true,
  relates: true,
  options,
  generate: (file: FileEntry, { schema }, surroundings) =>
    generateSql(file, { ...surroundings, dialect: "db2", schema, notes: [] }),
});
