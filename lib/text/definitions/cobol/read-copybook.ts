import { checkFields } from "../check-fields";
import { entry, MOST_FIELDS } from "../entry";
import { type Field, field, FILLER } from "../field";
import { faultAt, type Reading } from "../reading";
import { withSlack } from "../slack";
import { readPicture, type Usage } from "./picture";
import { type Clauses, opensClause, readClauses } from "./read-clauses";
import type { Sentence } from "./sentences";
import { type Members, withCopies } from "./with-copies";

interface Item extends Sentence {
  level: number;
  name: string;
  clauses: Clauses;
  conditions: NonNullable<Field["conditions"]>;
}

const usages: Record<string, Usage> = {
  DISPLAY: "display",
  "DISPLAY-1": "display",
  NATIONAL: "display",
  "COMP-3": "packed",
  "PACKED-DECIMAL": "packed",
  COMP: "binary",
  "COMP-4": "binary",
  "COMP-5": "binary",
  BINARY: "binary",
};

/** Those without a picture, in a 31-bit program. */
const unpictured: Record<string, Partial<Field>> = {
  "COMP-1": { format: "F", length: 4 },
  "COMP-2": { format: "F", length: 8 },
  INDEX: { format: "B", length: 4, usage: "INDEX" },
  POINTER: { format: "B", length: 4, usage: "POINTER" },
  "FUNCTION-POINTER": { format: "B", length: 4, usage: "FUNCTION-POINTER" },
  "PROCEDURE-POINTER": { format: "B", length: 8, usage: "PROCEDURE-POINTER" },
};

function formatOf({ line, name }: Item, { picture, usage = "DISPLAY", sign }: Clauses): Partial<Field> {
  if (unpictured[usage]) return unpictured[usage];
  if (!usages[usage])
    throw faultAt(
      line,
      `${name} is ${usage}, which IBM's COBOL does not have and the dictionary cannot hold`,
    );
  if (!picture) throw faultAt(line, `${name} has neither a picture nor an item under it`);
  const read = readPicture(picture, usages[usage]);
  if (typeof read === "string") throw faultAt(line, `${name}: ${read}`);
  if (usage === "NATIONAL" && read.format !== "U")
    throw faultAt(line, `${name} is a national number, which the dictionary cannot hold`);
  const placed =
    sign &&
    read.format === "N" &&
    !read.sign &&
    (sign.separate ? `${sign.leading ? "leading" : "trailing"}-separate` : sign.leading && "leading");
  return {
    ...read,
    ...(placed && { sign: placed as Field["sign"] }),
    ...((usage === "COMP-5" || usage === "DISPLAY-1") && { usage }),
  };
}

function readItems(sentences: readonly Sentence[], notes: Reading["notes"]): Item[] {
  const items: Item[] = [];
  for (const sentence of sentences) {
    const { line, words } = sentence;
    const [first = "", second = FILLER] = words;
    const level = /^\d\d?$/.test(first) ? Number(first) : 0;
    const named = words.length > 1 && !opensClause(second);
    const clauses = (): Clauses => readClauses(words.slice(named ? 2 : 1), line);
    const last = items.at(-1);
    if ((level >= 1 && level <= 49) || level === 77)
      items.push({ ...sentence, level, name: named ? second : FILLER, clauses: clauses(), conditions: [] });
    else if (level === 88 && last && named)
      last.conditions.push({ name: second, values: clauses().values ?? [] });
    else if (level === 66 || level === 78)
      notes.push({ line, message: `The level ${level} entry ${second} takes no storage, and is not kept.` });
    else if (first === "EXEC" && words.at(-1) === "END-EXEC" && !words.includes("INCLUDE"))
      notes.push({ line, message: `EXEC ${second} is not kept. Incorporate a table from its CREATE TABLE.` });
    else if (first === "EXEC")
      throw faultAt(
        line,
        "it includes another member, without which the layout is unknown. Put that member's text here",
      );
    else
      throw faultAt(
        line,
        `a level number is expected, and ${first.slice(0, 40)} is none. Only a copybook of data can be incorporated`,
      );
    if (items.length > MOST_FIELDS) throw faultAt(line, `a file has at most ${MOST_FIELDS} fields`);
  }
  return items;
}

/** A copybook as one sequential file. Each 01 or 77 level is a record of its own. */
export function readCopybook(text: string, name: string, members: Members = () => undefined): Reading {
  const notes: Reading["notes"] = [];
  const items = readItems(withCopies(text, members, notes), notes);
  if (items.length === 0) throw faultAt(1, "there is no data entry");
  const above: Item[] = [];
  const aligned = new Set<Field>();
  const read = items.map((item, at) => {
    const level = item.level === 77 ? 1 : item.level;
    while ((above.at(-1)?.level ?? 0) >= level) above.pop();
    // A group's usage, sign and alignment hold for all that is under it.
    const clauses: Clauses = Object.assign(
      {},
      ...above.map(({ clauses: { usage, sign, synchronized } }) => ({
        ...(usage && { usage }),
        ...(sign && { sign }),
        ...(synchronized && { synchronized }),
      })),
      item.clauses,
    );
    const { occurs, redefines, values, others } = clauses;
    const next = items[at + 1]?.level ?? 0;
    const isGroup = !item.clauses.picture && next > item.level && next !== 77;
    if (isGroup) above.push(item);
    if (values && (values.length > 1 || typeof values[0] !== "string"))
      throw faultAt(item.line, `${item.name} has more than one value. A full stop may be missing`);
    const parsed = field.safeParse({
      level,
      name: item.name,
      kind: isGroup ? (occurs ? "periodic" : "group") : occurs ? "multiple" : "elementary",
      ...(!isGroup && formatOf(item, clauses)),
      ...(occurs && { occurs: occurs.most, minOccurs: occurs.least, dependingOn: occurs.dependingOn }),
      ...(level === 1 && { record: true }),
      redefines,
      value: values?.[0],
      ...(item.conditions.length > 0 && { conditions: item.conditions }),
      ...(others.length > 0 && { clauses: others.join(" ") }),
      remark: at === 0 ? "" : item.comment.slice(0, 4000),
    });
    if (!parsed.success)
      throw faultAt(item.line, `${item.name.slice(0, 40)}: ${parsed.error.issues[0]?.message}`);
    if (clauses.synchronized) aligned.add(parsed.data);
    return parsed.data;
  });
  const [fault] = checkFields(read);
  if (fault) throw faultAt(items[fault.at]?.line ?? 1, fault.message);
  const fields = aligned.size > 0 ? withSlack(read, (each) => aligned.has(each)) : read;
  const synchronized = items.find(({ clauses }) => clauses.synchronized);
  if (synchronized)
    notes.push({
      line: synchronized.line,
      message:
        "SYNCHRONIZED is kept as the FILLER that it implies, so that every language has the same layout.",
    });
  const description = items[0]?.comment.slice(0, 100_000);
  return {
    entries: [
      entry.parse({ type: "FIC", name, description, ...(!read[0]?.record && { fragment: true }), fields }),
    ],
    notes,
  };
}
