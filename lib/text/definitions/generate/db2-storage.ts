import { Refusal } from "@/lib/text/refusal";
import type { Entry, EntryOf } from "../entry";
import { undone } from "../sql/alter-tables";
import { identifier, stringConstant, wrapped } from "../sql/spelling";
import { comment } from "../sql/write-tables";
import { type Generated, generator } from "./generator";

/** Data sets are named after it, so it is refused and not cut: two could become one. */
export function storageName(name: string): string {
  if (/^[A-Z#$@][A-Z0-9#$@]{0,7}$/.test(name)) return identifier(name);
  throw new Refusal(
    "invalid",
    "bad-db2-name",
    `Db2 cannot have a database, tablespace or catalog named ${name}: it takes up to 8 letters and digits. Give it such a name.`,
  );
}

function bufferPoolOf({ name, bufferPool }: EntryOf<"DA" | "DS">): string | undefined {
  if (!bufferPool || /^BP(?:\d\d?|(?:8|16|32)K\d?)$/.test(bufferPool)) return bufferPool;
  throw new Refusal(
    "invalid",
    "bad-buffer-pool",
    `${name} has the buffer pool ${bufferPool}. Db2's are named like BP0 or BP32K.`,
  );
}

function generated({ name, abstract }: Entry, lines: string[], notes: string[] = []): Generated {
  const heading = lines[0] ? `${name}${abstract && `: ${abstract}`}` : `${name} needs no change.`;
  return { lines: [...comment(heading), ...lines], notes };
}

function statement(head: string, clauses: readonly string[]): string[] {
  return [head, ...clauses.map((clause) => `  ${clause}`)].flatMap((line, at) =>
    wrapped(at === clauses.length ? `${line};` : line),
  );
}

type Clauses = Record<string, string | number | undefined>;

/** CREATE, or an ALTER for each clause that has changed. `fixed` are those that ALTER cannot change. */
function define(
  source: Entry,
  head: string,
  now: Clauses,
  was?: Clauses,
  fixed: string[] = [],
  altered = head,
): Generated {
  const clause = (keyword: string): string => `${keyword} ${now[keyword]}`;
  const keywords = Object.keys(now).filter((keyword) => now[keyword] !== was?.[keyword]);
  if (!was) return generated(source, statement(`CREATE ${head}`, keywords.map(clause)));
  const notes: string[] = [];
  const lines = keywords.flatMap((keyword) => {
    if (now[keyword] === undefined)
      return undone(notes, `${keyword} is no longer documented, and stays ${was[keyword]}.`);
    if (fixed.includes(keyword))
      return undone(
        notes,
        `ALTER cannot give ${source.name} ${clause(keyword)}. Unload its tables, create it again and load them.`,
      );
    return statement(`ALTER ${altered}`, [clause(keyword)]);
  });
  return generated(source, lines, notes);
}

const common = { memberType: "3GEN", alters: true, options: {} } as const;

export const db2Database = generator({
  ...common,
  kind: "db2-database",
  label: "Db2 database",
  words: ["D2", "DB2-DATABASE"],
  from: "DA",
  generate(database: EntryOf<"DA">, _, { earlier }) {
    if (database.product !== "db2")
      throw new Refusal(
        "invalid",
        "other-product",
        `${database.name} is documented as ${database.product}. Make its product db2, or leave it out.`,
      );
    const clausesOf = (each: EntryOf<"DA">): Clauses => ({
      STOGROUP: each.storagespace && identifier(each.storagespace),
      BUFFERPOOL: bufferPoolOf(each),
    });
    const was = earlier?.type === "DA" ? clausesOf(earlier) : undefined;
    return define(database, `DATABASE ${storageName(database.name)}`, clausesOf(database), was);
  },
});

export const db2Tablespace = generator({
  ...common,
  kind: "db2-tablespace",
  label: "Db2 tablespace",
  words: ["TS", "TABLESPACE"],
  from: "DS",
  generate(space: EntryOf<"DS">, _, { earlier, find, formerly }) {
    const clausesOf = (each: EntryOf<"DS">, look = find): Clauses => {
      // Sizes belong to the USING clause, so they need a storage group.
      const isSized = (each.primary ?? each.secondary) !== undefined;
      const group =
        each.storagespace ?? (isSized ? (look("DA", each.database)?.storagespace ?? "SYSDEFLT") : undefined);
      return {
        IN: each.database && storageName(each.database),
        "USING STOGROUP": group && identifier(group),
        PRIQTY: each.primary,
        SECQTY: each.secondary,
        SEGSIZE: each.segmentSize,
        BUFFERPOOL: bufferPoolOf(each),
        LOCKSIZE: each.lockSize?.toUpperCase(),
      };
    };
    const [now, was] = [
      clausesOf(space),
      earlier?.type === "DS" ? clausesOf(earlier, formerly?.find) : undefined,
    ];
    const name = storageName(space.name);
    const made = define(
      space,
      `TABLESPACE ${name}`,
      now,
      was,
      ["IN"],
      `TABLESPACE ${was?.IN ?? "DSNDB04"}.${name}`,
    );
    if (made.lines.some((line) => line.startsWith("ALTER")))
      made.notes.push("Db2 may hold a change of storage, segment size or page size until the next REORG.");
    return made;
  },
});

export const db2StorageGroup = generator({
  ...common,
  kind: "db2-stogroup",
  label: "Db2 storage group",
  words: ["SG", "STORAGEGROUP"],
  from: "ST",
  generate(group: EntryOf<"ST">, _, { earlier }) {
    if (!group.catalog)
      throw new Refusal(
        "invalid",
        "catalog-missing",
        `${group.name} has no catalog, which VCAT needs. Give it one.`,
      );
    const volumesOf = ({ volumes }: EntryOf<"ST">): string[] => (volumes[0] ? [...new Set(volumes)] : ["*"]);
    const [head, now] = [`STOGROUP ${identifier(group.name)}`, volumesOf(group)];
    const list = (volumes: string[]): string => `VOLUMES (${volumes.map(stringConstant).join(", ")})`;
    if (now.length > 1 && now.includes("*"))
      throw new Refusal(
        "invalid",
        "volumes-mixed",
        `${group.name} has both * and named volumes. Keep one or the other.`,
      );
    if (earlier?.type !== "ST")
      return generated(group, statement(`CREATE ${head}`, [list(now), `VCAT ${storageName(group.catalog)}`]));
    const [was, notes] = [volumesOf(earlier), [] as string[]];
    const changes = Object.entries({
      REMOVE: was.filter((volume) => !now.includes(volume)),
      ADD: now.filter((volume) => !was.includes(volume)),
    }).flatMap(([verb, volumes]) => (volumes[0] ? `${verb} ${list(volumes)}` : []));
    const lines = [
      ...(changes[0] ? statement(`ALTER ${head}`, changes) : []),
      ...(earlier.catalog === group.catalog
        ? []
        : undone(
            notes,
            `ALTER cannot change the catalog of ${group.name}. Create another storage group, and move its spaces.`,
          )),
    ];
    return generated(group, lines, notes);
  },
});
