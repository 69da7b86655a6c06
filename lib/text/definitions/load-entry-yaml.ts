import { CORE_SCHEMA, load } from "js-yaml";

// Most of a dictionary is field lines of bare words and numbers, on which a YAML parser spends half of a generation's time.

const FIELDS = /^fields:\n/m;
const FIELD_LINE = /^ {2}- \{.*\}$/;
const BARE_PAIR =
  /([a-z]+): (?:(0|[1-9]\d{0,8})|((?!(?:null|true|false)\b)[a-z][\w-]*(?: \w[\w-]*)*))(?:, (?!\})|\}$)/iy;

const loadYaml = (text: string): unknown => load(text, { schema: CORE_SCHEMA, maxAliases: 0, maxDepth: 12 });

function bareField(line: string): object | undefined {
  const field: Record<string, string | number> = {};
  for (BARE_PAIR.lastIndex = "  - {".length; BARE_PAIR.lastIndex < line.length;) {
    const pair = BARE_PAIR.exec(line);
    const key = pair?.[1];
    if (!key || key in field) return undefined;
    field[key] = pair[3] ?? Number(pair[2]);
  }
  return field;
}

/** The parser gets all but the bare lines. Undefined unless the text ends in its fields, each on a line. */
function loadByLines(text: string): object | undefined {
  const found = FIELDS.exec(text);
  if (!found) return undefined;
  const start = found.index + found[0].length;
  const lines = text.slice(start).replace(/\n$/, "").split("\n");
  if (!lines.every((line) => FIELD_LINE.test(line))) return undefined;
  const bare = lines.map(bareField);
  const others = lines.filter((_, at) => !bare[at]);
  try {
    const values = loadYaml(text.slice(0, start) + others.join("\n")) as { fields: unknown[] | null };
    if ((values.fields === null ? 0 : values.fields.length) !== others.length) return undefined;
    const parsed = (values.fields ?? []).values();
    return { ...values, fields: bare.map((field) => field ?? parsed.next().value) };
  } catch {
    // Only the whole text gives a fault its right line.
    return undefined;
  }
}

/** Throws a YAMLException. */
export function loadEntryYaml(text: string): unknown {
  return loadByLines(text) ?? loadYaml(text);
}
