import { type InternalArea, readInternalArea } from "@/lib/text/languages/natural/internal-area";
import { everyDeclaration } from "../declaration";
import type { FindSubordinate } from "../rules";
import { oncePerSource, type Source } from "../source";
import { Code } from "./code";
import { type DataBlock, dataBlockOf } from "./data-block";
import { findDdm } from "./ddm-fields";
import { type Definition, readDefineData } from "./define-data";
import { declaredMode } from "./mode";
import { type Token, tokenize } from "./token";

/** The DEFINE DATA of a data area or a map, which is compiled by itself and so is the same for all its users. */
interface DataArea {
  block: DataBlock;
  /** Why it may declare more than the block has. */
  doubt?: string;
  /** Its DEFINE, if that has no END-DEFINE. */
  leftOpen?: Token;
}

type Written = Omit<DataArea, "block"> & {
  definitions: Definition[];
  ddmNames: string[];
  internal?: InternalArea;
};

function readWritten(source: Source): Written {
  const isMap = source.type.code === "M";
  const internal = isMap ? undefined : readInternalArea(source.text, source.type.code);
  const { tokens, brokenLine } = tokenize(source, internal?.text);
  const code = new Code(tokens);
  const isDefined = code.text(0) === "DEFINE" && code.text(1) === "DATA";
  const data = isDefined ? readDefineData(code, 2) : undefined;
  if (!data) {
    const doubt = isMap ? undefined : `${source.name} does not start with DEFINE DATA`;
    return { definitions: [], ddmNames: [], doubt };
  }
  const clauses = data.clauses.filter(({ scope }) => !isMap || scope === "PARAMETER");
  const definitions = clauses.flatMap((clause) => clause.definitions);
  for (const definition of definitions)
    if (internal?.unsure.has(definition.at.line)) definition.isUnsure = true;
  const line =
    internal?.unread[0] ??
    (data.unread ?? clauses.find(({ using }) => using)?.using)?.line ??
    (isMap ? undefined : brokenLine);
  return {
    definitions,
    internal,
    ddmNames: [...new Set(definitions.flatMap(({ ddm }) => ddm ?? []))],
    doubt: line
      ? `${source.name} line ${line} was not understood`
      : data.isOpen
        ? `${source.name} is cut short`
        : undefined,
    leftOpen: data.isOpen && !line ? tokens[0] : undefined,
  };
}

/** A line that was not understood may take any room or start a new record, so the rest of its record is in doubt. */
function doubtAfter(block: DataBlock, unread: readonly number[]): void {
  const doubted = new Set<number>();
  let next = 0;
  for (const root of block.variables) {
    while ((unread[next] ?? Infinity) < root.at.line) next++;
    const first = unread[next] ?? Infinity;
    const record = everyDeclaration([root]);
    if (record.every(({ at }) => at.line < first)) continue;
    for (const variable of record) {
      if (variable.at.line >= first) doubted.add(variable.at.line);
      if (variable.at.line > first) variable.offset = null;
      if (variable.children.length > 0) variable.size = null;
    }
  }
  block.findings = block.findings.filter(({ at }) => !doubted.has(at.line));
}

const writtenIn = oncePerSource(readWritten);
const latest = new WeakMap<Source, { ddms: (Source | undefined)[]; area: DataArea }[]>();
/** One for the DDMs before a change and one for those after it. */
const VERSIONS_KEPT = 2;

export function dataAreaOf(source: Source, find: FindSubordinate): DataArea {
  const { definitions, ddmNames, doubt, leftOpen, internal } = writtenIn(source);
  const ddms = ddmNames.map((name) => findDdm(find, name));
  const earlier = latest.get(source) ?? [];
  const same = earlier.find((version) => version.ddms.every((ddm, at) => ddm === ddms[at]));
  if (same) return same.area;
  const found = new Map(ddmNames.map((name, at) => [name, ddms[at]]));
  const block = dataBlockOf(definitions, {
    ddmNamed: (name) => found.get(name),
    constants: () => undefined,
    isStructured: declaredMode(source) !== "reporting",
  });
  if (internal) doubtAfter(block, internal.unread);
  const area = { block, doubt, leftOpen };
  latest.set(source, [{ ddms, area }, ...earlier].slice(0, VERSIONS_KEPT));
  return area;
}
