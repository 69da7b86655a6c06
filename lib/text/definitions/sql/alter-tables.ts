import type { FileEntry } from "../entry";
import { wrapped } from "./spelling";
import { type Column, type Constraint, type Context, type Index, qualified, type Table } from "./tables";
import { addConstraint, columnText, comment, createIndex, keyOf } from "./write-tables";

// No statement here loses data. One that would is written as a comment, for someone to run on purpose.

/** Says what is left to do, in the statements and in the notes. */
export function undone(notes: string[], why: string, statement = ""): string[] {
  notes.push(why);
  return [...comment(`NOT DONE: ${why}`), ...comment(statement)];
}

const integerDigits: Record<string, number> = { SMALLINT: 5, INTEGER: 10, BIGINT: 19 };

/** Whether Db2 can change one type to the other, with room for every value. */
function widens(from: string, to: string): boolean {
  const [before, after] = [from, to].map((type) => {
    const [, name = type, size, scale] = /^(?:VAR)?(\w+)\((\d+)(?:,(\d+))?\)$/.exec(type) ?? [];
    return {
      name,
      whole: Number(size ?? integerDigits[name]) - Number(scale ?? 0),
      scale: Number(scale ?? 0),
    };
  });
  if (!before || !after) return false;
  const isAkin =
    before.name === after.name ||
    (from in integerDigits && (to in integerDigits || after.name === "DECIMAL"));
  return (
    (isAkin && after.whole >= before.whole && after.scale >= before.scale) ||
    (from === "REAL" && to.startsWith("DOUBLE"))
  );
}

/** `missing` gets the columns that the table will still lack. */
function alterColumns(was: Table, now: Table, notes: string[], missing: Set<Column>): string[] {
  const alter = (text: string): string => `ALTER TABLE ${now.name} ${text};`;
  const left = new Set(was.columns);
  const lines = now.columns.flatMap((column) => {
    const { name, field } = column;
    // An Adabas field stays the same one while its short name does.
    const old =
      was.columns.find((each) => each.name === name) ??
      [...left].find(
        (each) =>
          field.shortName &&
          each.field.shortName === field.shortName &&
          !now.columns.some((other) => other.name === each.name),
      );
    if (!old && column.added) {
      missing.add(column);
      return undone(notes, `${now.name} needs the key ${name}. Unload it, create it again and load it.`);
    }
    if (!old) {
      const lacksDefault = column.notNull && !column.default;
      if (lacksDefault) notes.push(`${name} is added WITH DEFAULT, since the rows that exist need a value.`);
      return wrapped(alter(`ADD COLUMN ${columnText(column)}${lacksDefault ? " WITH DEFAULT" : ""}`));
    }
    left.delete(old);
    const own = old.name === name ? [] : wrapped(alter(`RENAME COLUMN ${old.name} TO ${name}`));
    const cannot = (what: string): number =>
      own.push(...undone(notes, `ALTER cannot ${what}. Unload ${now.name}, create it again and load it.`));
    if (old.type !== column.type) {
      if (widens(old.type, column.type))
        own.push(...wrapped(alter(`ALTER COLUMN ${name} SET DATA TYPE ${column.type}`)));
      else cannot(`change ${name} from ${old.type} to ${column.type} and keep every value`);
    }
    if (old.notNull !== column.notNull) cannot(`change whether ${name} may be null`);
    if (old.default !== column.default) {
      const change = column.default ? `SET ${column.default.replace(/^WITH /, "")}` : "DROP DEFAULT";
      if ([old, column].some((each) => each.default.startsWith("GENERATED")))
        cannot(`change whether ${name} is an identity`);
      else own.push(...wrapped(alter(`ALTER COLUMN ${name} ${change}`)));
    }
    return own;
  });
  const dropped = [...left].flatMap(({ name, notNull, default: initial }) =>
    undone(
      notes,
      `${name} is no longer documented, and stays with its data.${notNull && !initial ? " An INSERT must still give it a value." : ""}`,
      alter(`DROP COLUMN ${name} RESTRICT`),
    ),
  );
  return [...lines, ...dropped];
}

/** Those of `these` that `those` have not, or have otherwise. */
export function notIn<Item extends Constraint>(these: readonly Item[], those: readonly Constraint[]): Item[] {
  return these.filter(({ name, text }) => !those.some((other) => other.name === name && other.text === text));
}

export function alterTable(file: FileEntry, was: Table, now: Table, context: Context): string[] {
  const missing = new Set<Column>();
  const columns = alterColumns(was, now, context.notes, missing);
  const indexesOf = (table: Table): (Constraint & { index: Index })[] =>
    table.indexes
      .filter((index) => !index.columns.some((column) => missing.has(column)))
      .map((index) => ({
        index,
        name: index.name,
        text: index.kind + createIndex(file, now, index, context).join(),
      }));
  const [before, after] = [indexesOf(was), indexesOf(now)];
  const gone = notIn(before, after).map(({ index }) => index);
  const primary = gone.some(({ kind }) => kind === "primary");
  const changes = ({ kind }: Index): boolean => !(primary && kind === "primary");
  const drop = ({ name }: Constraint): string[] =>
    wrapped(`ALTER TABLE ${now.name} DROP CONSTRAINT ${name};`);
  return [
    ...(primary
      ? undone(
          context.notes,
          `The primary key of ${now.name} has changed. Dropping it would drop the foreign keys to it.`,
        )
      : []),
    ...notIn(was.checks, now.checks).flatMap(drop),
    ...gone
      .filter(changes)
      .flatMap((index) => [
        ...(keyOf(index) ? drop({ name: index.name, text: "" }) : []),
        ...wrapped(`DROP INDEX ${qualified(file, context, index.name)};`),
      ]),
    ...columns,
    ...notIn(after, before)
      .filter(({ index }) => changes(index))
      .flatMap(({ index }) => {
        const key = keyOf(index);
        return [...createIndex(file, now, index, context), ...(key ? addConstraint(now, key) : [])];
      }),
    ...notIn(now.checks, was.checks).flatMap((check) => addConstraint(now, check)),
  ];
}
