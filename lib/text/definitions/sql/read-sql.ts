import { checkFields } from "../check-fields";
import { entry, type Entry, type EntryOf, MOST_FIELDS } from "../entry";
import { type Field, field } from "../field";
import { faultAt, type Reading } from "../reading";
import { readCheck } from "./read-check";
import { readStorage } from "./read-storage";
import { readType } from "./read-type";
import { type Clause, statementsOf } from "./statements";

type Table = EntryOf<"FIC">;
type Key = NonNullable<Table["keys"]>[number];

const LONGEST_NAME = 32;
const constraints = ["CONSTRAINT", "PRIMARY KEY", "UNIQUE", "FOREIGN KEY", "CHECK", "REFERENCES"];
const defaults: Record<string, NonNullable<Field["sql"]>["default"]> = {
  "CURRENT TIMESTAMP": "timestamp",
  CURRENT_TIMESTAMP: "timestamp",
  "NOW ( )": "timestamp",
  "CURRENT DATE": "date",
  CURRENT_DATE: "date",
  "CURRENT TIME": "time",
  CURRENT_TIME: "time",
};

/** Cut to an entry's length, with a checksum that keeps two long names apart. */
function shortened(name: string): string {
  if (name.length <= LONGEST_NAME) return name;
  const sum = [...name].reduce((total, letter) => (total * 31 + letter.charCodeAt(0)) % 36 ** 5, 0);
  return `${name.slice(0, LONGEST_NAME - 6)}-${sum.toString(36).toUpperCase()}`;
}

class SqlReader {
  readonly notes: Reading["notes"] = [];
  /** With the line of each. */
  readonly entries = new Map<Entry, number>();
  private readonly tables = new Map<string, Table>();
  private readonly taken = new Set<string>();
  /** A constraint may stand before its columns, and before the table that it refers to. */
  private readonly keys: (() => void)[] = [];
  private readonly links: (() => void)[] = [];

  constructor(text: string) {
    for (const statement of statementsOf(text)) {
      const { line } = statement;
      if (!this.statement(statement))
        this.notes.push({ line, message: `This statement is not kept: ${statement.shown(0, 8)}.` });
    }
    for (const finish of [...this.keys, ...this.links]) finish();
  }

  private pass(line: number, of: string, words: readonly string[]): void {
    if (words.length > 0)
      this.notes.push({ line, message: `${of}: ${words.join(" ").slice(0, 200)} is not kept.` });
  }

  private add(line: number, values: Record<string, unknown>): Entry {
    const { data, error } = entry.safeParse(values);
    if (!data) throw faultAt(line, `${error.issues[0]?.path.join(" ")}: ${error.issues[0]?.message}`);
    if (this.taken.has(`${data.type} ${data.name}`))
      throw faultAt(line, `${data.name} is defined twice. Incorporate each definition by itself`);
    this.taken.add(`${data.type} ${data.name}`);
    this.entries.set(data, line);
    return data;
  }

  private freeName(type: string, wanted: string): string {
    let name = shortened(wanted);
    for (let number = 2; this.taken.has(`${type} ${name}`); number++) name = shortened(`${wanted}-${number}`);
    return name;
  }

  private statement(clause: Clause): boolean {
    const { line } = clause;
    if (clause.accept("COMMIT", "BEGIN")) return true;
    if (clause.accept("COMMENT ON")) return this.comment(clause);
    if (clause.accept("ALTER TABLE")) {
      clause.accept("ONLY");
      const table = this.tables.get(shortened(clause.path("the table's name")[0]));
      // Db2 lets ADD be left out before a constraint.
      if (!table || !(clause.accept("ADD COLUMN", "ADD") ?? clause.sees(...constraints))) return false;
      this.element(table, clause);
      return true;
    }
    if (clause.accept("DECLARE")) {
      const path = clause.path("a name");
      return Boolean(clause.accept("TABLE")) && this.table(path, clause);
    }
    if (!clause.accept("CREATE")) return false;
    if (clause.accept("TABLE", "UNLOGGED TABLE")) {
      clause.accept("IF NOT EXISTS");
      return this.table(clause.path("the table's name"), clause);
    }
    const index = clause.accept("INDEX", "UNIQUE INDEX", "UNIQUE WHERE NOT NULL INDEX");
    if (index) return this.index(clause, index === "INDEX" ? "index" : "unique");
    const passed: string[] = [];
    const storage = readStorage(clause, passed);
    if (storage) this.pass(line, this.add(line, storage).name, passed);
    return storage !== undefined;
  }

  private table([written, schema]: [string, ...string[]], clause: Clause): boolean {
    if (clause.sees("LIKE", "AS", "PARTITION OF", "OF")) return false;
    const [{ line }, name] = [clause, shortened(written)];
    if (name !== written) this.notes.push({ line, message: `${written} is too long, and is named ${name}.` });
    const table = this.add(line, { type: "FIC", organization: "table", name, schema }) as Table;
    this.tables.set(name, table);
    for (const element of clause.list("the columns")) this.element(table, element);
    const [after, passed] = [clause.line, [] as string[]];
    while (clause.next) {
      if (clause.accept("IN DATABASE")) table.database = clause.name();
      else if (clause.accept("IN")) [table.dataspace, table.database] = clause.path("a tablespace");
      else passed.push(clause.skip());
    }
    this.pass(after, name, passed);
    return true;
  }

  private element(table: Table, clause: Clause): void {
    const [{ line }, passed] = [clause, [] as string[]];
    if (clause.sees("LIKE", "PERIOD SYSTEM_TIME", "PERIOD BUSINESS_TIME", "PERIOD FOR", "EXCLUDE USING"))
      return this.pass(line, table.name, [clause.shown()]);
    const column = clause.sees(...constraints) ? undefined : this.column(table, clause);
    while (clause.next) {
      if (this.constraint(table, clause, column) || (column && this.attribute(column, clause, passed)))
        continue;
      // Passing over these would lose a whole column.
      if (
        passed.length === 1 &&
        clause.sees("CHAR", "VARCHAR", "INTEGER", "INT", "SMALLINT", "DECIMAL", "DATE")
      )
        throw faultAt(clause.line, `a comma is missing before ${passed[0]}`);
      passed.push(clause.skip());
    }
    this.pass(line, column ? `${table.name}.${column.name}` : table.name, passed);
  }

  private column(table: Table, clause: Clause): Field {
    const [{ line }, name] = [clause, clause.name("a column's name")];
    if (table.fields.length === MOST_FIELDS) throw faultAt(line, `a file has at most ${MOST_FIELDS} fields`);
    if (table.fields.some((each) => each.name === name)) throw faultAt(line, `${name} is defined twice`);
    const note = (message: string): number =>
      this.notes.push({ line, message: `${table.name}.${name}: ${message}.` });
    const { data, error } = field.safeParse({ name, ...readType(clause, note) });
    const fault = data ? checkFields([data])[0]?.message : `${name}: ${error.issues[0]?.message}`;
    if (!data || fault) throw faultAt(line, fault as string);
    table.fields.push(data);
    return data;
  }

  private attribute(column: Field, clause: Clause, passed: string[]): boolean {
    const sql = (column.sql ??= {});
    if (clause.accept("NOT NULL")) sql.notNull = true;
    else if (clause.accept("GENERATED BY DEFAULT AS IDENTITY")) sql.default = "identity";
    else if (clause.accept("GENERATED ALWAYS AS IDENTITY")) sql.default = "identity-always";
    else if (clause.accept("GENERATED BY DEFAULT")) passed.push("GENERATED BY DEFAULT");
    else if (clause.accept("WITH DEFAULT", "DEFAULT")) {
      const literal = clause.literal();
      const special = defaults[clause.accept(...Object.keys(defaults)) ?? ""];
      if (literal) column.value = literal.numeric ? literal.text : `'${literal.text.replaceAll("'", "''")}'`;
      else if (special) sql.default = special;
      else if (clause.sees("TRUE", "FALSE")) column.value = clause.name();
      else if (!clause.next || clause.sees("NOT NULL", ...constraints)) sql.default = "system";
      else if (!clause.accept("NULL")) passed.push("DEFAULT");
    } else return clause.accept("NULL") !== undefined;
    return true;
  }

  private find(table: Table, name: string, line: number): Field {
    const found = table.fields.find((each) => each.name === name);
    if (!found) throw faultAt(line, `${table.name} has no column ${name}`);
    return found;
  }

  private constraint(table: Table, clause: Clause, column?: Field): boolean {
    const { line } = clause;
    const named = clause.accept("CONSTRAINT") && clause.name("the constraint's name");
    const names = (): string[] => clause.list("columns").map((each) => each.name("a column's name"));
    const kind = clause.accept(...constraints);
    if (kind === "PRIMARY KEY" || kind === "UNIQUE") {
      const fields = column ? [column.name] : names();
      this.keys.push(() => this.key(table, { kind: kind === "UNIQUE" ? "unique" : "primary", fields }, line));
    } else if (kind === "CHECK") {
      const condition = clause.list("a condition")[0] as Clause;
      const { column: checked, ...rule } = readCheck(condition) ?? {};
      if (!checked) this.pass(line, table.name, [`CHECK (${condition.shown()})`]);
      else
        this.links.push(() => {
          const name = this.freeName("VE", `${table.name}-${checked}`);
          (this.find(table, checked, line).rules ??= []).push(
            this.add(line, { type: "VE", name, ...rule }).name,
          );
        });
    } else if (kind) {
      // Db2 once named a foreign key here.
      if (kind === "FOREIGN KEY" && !clause.sees("(")) clause.name();
      const own = column ? [column.name] : names();
      clause.accept("REFERENCES");
      const parent = shortened(clause.path("the parent table")[0]);
      const given = clause.sees("(") ? names() : undefined;
      const rule =
        clause.accept("ON DELETE") && clause.accept("CASCADE", "RESTRICT", "SET NULL", "NO ACTION");
      const onDelete = rule && rule !== "NO ACTION" ? rule.toLowerCase().replace(" ", "-") : undefined;
      this.links.push(() => {
        const theirs = given ?? this.tables.get(parent)?.keys?.find((key) => key.kind === "primary")?.fields;
        if (theirs && theirs.length !== own.length)
          throw faultAt(
            line,
            `the foreign key has ${own.length} columns, and the key of ${parent} ${theirs.length}`,
          );
        for (const name of own) this.find(table, name, line);
        const end = (file: string, [field, ...more]: string[]): object => ({
          file,
          field,
          ...(more[0] && { more }),
        });
        const name = this.freeName("RE", `${parent}-${table.name}`);
        this.add(line, {
          type: "RE",
          name,
          from: end(parent, theirs ?? []),
          to: end(table.name, own),
          onDelete,
        });
      });
    }
    return Boolean(kind ?? named);
  }

  /** One column's index is a descriptor, as in a DDM. */
  private key(table: Table, key: Key, line: number): void {
    const columns = key.fields.map((name) => this.find(table, name, line));
    const [only] = columns.length === 1 ? columns : [];
    if (only && only.descriptor !== "U") only.descriptor = key.kind === "index" ? "D" : "U";
    if (key.kind === "primary") {
      if (table.keys?.some(({ kind }) => kind === "primary"))
        throw faultAt(line, `${table.name} has two primary keys`);
      for (const column of columns) (column.sql ??= {}).notNull = true;
    } else if (
      only ||
      table.keys?.some((each) => each.kind !== "index" && `${each.fields}` === `${key.fields}`)
    )
      return;
    (table.keys ??= []).push(key);
  }

  private index(clause: Clause, kind: Key["kind"]): boolean {
    const { line } = clause;
    while (clause.next && !clause.accept("ON ONLY", "ON")) clause.skip();
    const table = this.tables.get(shortened(clause.path("the table's name")[0]));
    clause.accept("USING BTREE");
    if (!table || !clause.sees("(")) return false;
    const [items, passed] = [clause.list("columns"), [] as string[]];
    const fields = items.map((item) => (item.sees("(") ? "" : item.name("a column's name")));
    for (const item of items) if (item.accept("ASC", "DESC") === "DESC") passed.push("DESC");
    while (clause.next) passed.push(clause.skip());
    if (items.some((item) => item.next) || passed.includes("WHERE")) return false;
    this.pass(line, `An index of ${table.name}`, passed);
    this.keys.push(() => this.key(table, { kind, fields }, line));
    return true;
  }

  private comment(clause: Clause): boolean {
    const [{ line }, of] = [clause, clause.accept("TABLE", "COLUMN")];
    const [name, qualifier = ""] = of ? clause.path("a name") : [""];
    const table = this.tables.get(shortened(of === "TABLE" ? name : qualifier));
    if (!table || !clause.accept("IS") || clause.next?.kind !== "string") return false;
    const text = clause.take("the comment", "string");
    if (of === "TABLE") table[text.length > 1000 ? "description" : "abstract"] = text;
    else this.find(table, name, line).remark = text;
    return true;
  }
}

/** Tables with their keys, checks and storage, from a script of Db2 or Postgres, or from a DCLGEN member. */
export function readSql(text: string): Reading {
  const reader = new SqlReader(text);
  if (reader.entries.size === 0)
    throw faultAt(
      reader.notes[0]?.line ?? 1,
      "there is no CREATE TABLE or DECLARE TABLE with columns. An index or a constraint goes in one text with its table",
    );
  const entries = Array.from(reader.entries, ([each, line]) => {
    if (each.type !== "FIC") return each;
    for (const column of each.fields) if (Object.keys(column.sql ?? {}).length === 0) delete column.sql;
    const { data, error } = entry.safeParse(each);
    if (data) return data;
    throw faultAt(line, `${each.name}, ${error.issues[0]?.path.join(" ")}: ${error.issues[0]?.message}`);
  });
  return { entries, notes: reader.notes.sort((one, other) => one.line - other.line) };
}
