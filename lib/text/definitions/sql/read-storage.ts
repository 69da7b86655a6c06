import type { Clause } from "./statements";

type Values = Record<string, unknown>;

const kilobytes = (clause: Clause): number | undefined => {
  // -1 leaves the size to Db2.
  const size = Number(clause.literal()?.text);
  return size < 0 ? undefined : size;
};
const bufferPool = (clause: Clause): Values => ({ bufferPool: clause.name() });
const storagespace = (clause: Clause): Values => ({ storagespace: clause.name() });

const kinds: Record<string, [usual: Values, clauses: Record<string, (clause: Clause) => Values>]> = {
  DATABASE: [
    { type: "DA", product: "db2" },
    { STOGROUP: storagespace, BUFFERPOOL: bufferPool },
  ],
  TABLESPACE: [
    { type: "DS" },
    {
      IN: (clause) => ({ database: clause.name() }),
      "USING STOGROUP": storagespace,
      PRIQTY: (clause) => ({ primary: kilobytes(clause) }),
      SECQTY: (clause) => ({ secondary: kilobytes(clause) }),
      SEGSIZE: (clause) => ({ segmentSize: kilobytes(clause) || undefined }),
      BUFFERPOOL: bufferPool,
      LOCKSIZE: (clause) => ({ lockSize: clause.name().toLowerCase() }),
    },
  ],
  STOGROUP: [
    { type: "ST" },
    {
      VOLUMES: (clause) => ({
        volumes: clause
          .list("volumes")
          .map((each) => each.take("a volume", "word", "quoted", "string", "number")),
      }),
      VCAT: (clause) => ({ catalog: clause.name() }),
    },
  ],
};

/** What follows CREATE, if it is a database, a tablespace or a storage group. */
export function readStorage(clause: Clause, passed: string[]): Values | undefined {
  const kind = kinds[clause.accept(...Object.keys(kinds)) ?? ""];
  if (!kind) return undefined;
  const [usual, clauses] = kind;
  const values = { ...usual, name: clause.name() };
  while (clause.next) {
    const read = clauses[clause.accept(...Object.keys(clauses)) ?? ""];
    if (read) Object.assign(values, read(clause));
    else passed.push(clause.skip());
  }
  return values;
}
