import type { Field } from "../field";
import { faultAt } from "../reading";
import type { Clause } from "./statements";

type Typed = Pick<Field, "format" | "length" | "decimals"> & { sql: NonNullable<Field["sql"]> };

/** A length of "given" is the one in parentheses. Longer phrases come first. */
const types: [phrases: string, format: string, length: number | null | "given", sql?: Typed["sql"]][] = [
  ["CHARACTER LARGE OBJECT,CHAR LARGE OBJECT,CLOB,TEXT,LONG VARCHAR", "A", null],
  ["BINARY LARGE OBJECT,BLOB,BYTEA", "B", null],
  ["DBCLOB,NCLOB,LONG VARGRAPHIC", "U", null],
  ["CHARACTER VARYING,CHAR VARYING,VARCHAR,VARCHAR2", "A", "given", { form: "varying" }],
  ["VARGRAPHIC,NVARCHAR,NCHAR VARYING", "U", "given", { form: "varying" }],
  ["BINARY VARYING,VARBINARY", "B", "given", { form: "varying" }],
  ["CHARACTER,CHAR,BPCHAR", "A", "given"],
  ["GRAPHIC,NCHAR", "U", "given"],
  ["BINARY", "B", "given"],
  ["SMALLINT,INT2", "I", 2],
  ["INTEGER,INT,INT4", "I", 4],
  ["BIGINT,INT8", "I", 8],
  ["SMALLSERIAL", "I", 2, { notNull: true, default: "identity" }],
  ["SERIAL", "I", 4, { notNull: true, default: "identity" }],
  ["BIGSERIAL", "I", 8, { notNull: true, default: "identity" }],
  ["DECIMAL,DEC,NUMERIC", "P", "given"],
  ["REAL,FLOAT4", "F", 4],
  ["DOUBLE PRECISION,DOUBLE,FLOAT8,FLOAT", "F", 8],
  ["BOOLEAN,BOOL", "L", null],
  ["DATE", "D", null],
  ["TIMESTAMPTZ", "T", null, { form: "zoned" }],
  ["TIMESTAMP", "T", null],
  ["TIME", "T", null, { form: "time" }],
];
const known = types.flatMap(([phrases, format, length, sql]) =>
  phrases.split(",").map((phrase) => ({ phrase, format, length, sql })),
);

export function readType(clause: Clause, note: (message: string) => void): Typed {
  const { line } = clause;
  const type = known.find(({ phrase }) => clause.accept(phrase));
  if (!type && clause.sees("NOT", "PRIMARY", "DEFAULT")) throw faultAt(line, "a column needs a type");
  const name = type?.phrase ?? clause.path("the column's type")[0];
  const sizes = clause.sees("(") ? clause.list("a length") : [];
  const text: Typed = { format: "A", length: name === "UUID" ? 36 : null, decimals: 0, sql: {} };
  if (clause.accept("[ ]", "ARRAY") || !type) {
    note(`no format stands for ${type ? "an array" : `the type ${name}`}, so it is kept as text`);
    return text;
  }
  const [size, scale] = sizes.map((each) => Number(each.take("a length", "number")));
  const typed: Typed = { ...text, format: type.format, sql: { ...type.sql } };
  if (type.format === "P") {
    if (size === undefined) note(`${name} has no precision, and is given Db2's 5 digits`);
    if ((scale ?? 0) > (size ?? 5)) throw faultAt(line, `${name} has more decimals than digits`);
    return { ...typed, length: (size ?? 5) - (scale ?? 0), decimals: scale ?? 0 };
  }
  if (name === "FLOAT") return { ...typed, length: size !== undefined && size <= 21 ? 4 : 8 };
  typed.length = type.length === "given" ? (size ?? (type.sql?.form ? null : 1)) : type.length;
  if (type.length !== "given" && size !== undefined && !(name === "TIMESTAMP" && size === 6))
    note(`the size of ${name} is not kept`);
  if (clause.accept("FOR BIT DATA")) typed.format = "B";
  clause.accept("WITHOUT TIME ZONE");
  if (name === "TIMESTAMP" && clause.accept("WITH TIME ZONE")) typed.sql.form = "zoned";
  return typed;
}
