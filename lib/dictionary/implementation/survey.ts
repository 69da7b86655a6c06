import type { LinkedObject } from "@/lib/analysis/xref/linker";
import type { Member } from "@/lib/analysis/xref/shelf";
import type { Dictionary } from "@/lib/dictionary/entries/dictionary";
import type { Entry } from "@/lib/text/definitions/entry";
import { hostLanguageOf } from "@/lib/text/definitions/preprocess/languages";
import type { Library } from "./library";
import { type Implemented, type Pointers, programKind } from "./programs";

/** What the references say of one program. */
export interface Surveyed extends Implemented {
  /** Undefined for a language in which Predict documents none. */
  entryPoints?: string[];
  /** The other programs, copy code and maps that it uses. */
  uses: Implemented[];
  /** DDMs, tables, and files by their DD names. */
  files: string[];
  /** Copy code, which stands for a file if one was made from it or gave it. */
  copies: string[];
  /** FILE.FIELD, or FILE.* where a record buffer has them all. */
  fields: string[];
}

const fileKinds = new Set(["file", "table", "data-file"]);
const distinct = (names: readonly string[]): string[] => [...new Set(names)].sort();

function surveyed({ member, references, entryPoints }: LinkedObject): Surveyed {
  const { application, name, type } = member;
  const known = references.filter(({ dynamic }) => !dynamic);
  const targets = new Set(known.flatMap(({ targets, subordinate }) => subordinate ?? targets));
  const files = known.filter(({ kind }) => fileKinds.has(kind));
  const used = [...targets].filter((target) => programKind(target.type) && target !== member);
  return {
    application,
    name,
    type,
    // The member's name is always an entry point.
    entryPoints: hostLanguageOf(type) && [...new Set([name, ...entryPoints.map((each) => each.name)])],
    uses: used.map(({ application, name, type }) => ({ application, name, type })),
    files: distinct(files.map((file) => file.name)),
    copies: distinct(
      used.filter((each) => programKind(each.type)?.subtype === "copy code").map((each) => each.name),
    ),
    fields: distinct([
      ...known.filter(({ kind }) => kind === "field").map((field) => field.name),
      ...files
        .filter(({ method }) => /^ADABAS (?:COPY|GENERATE|FORMAT-BUFFER)$/.test(method))
        .map((file) => `${file.name}.*`),
    ]),
  };
}

export async function survey(
  library: Library,
  members: readonly Member[],
  withFields = false,
): Promise<Surveyed[]> {
  const all: Surveyed[] = [];
  const programs = members.filter(({ type }) => programKind(type));
  for await (const chunk of library.linker.link(programs, { withFields })) all.push(...chunk.map(surveyed));
  return all;
}

/** The file entry that a name in the code stands for. A table's may lack its schema. */
export function fileEntryFor(dictionary: Dictionary, name: string): Entry["links"][number] | undefined {
  const found = dictionary.find(name, "FIA") ?? dictionary.find(name.slice(name.indexOf(".") + 1), "FIA");
  return found && { type: found.type, name: found.name };
}

export function isCodeLink({ type }: Entry["links"][number]): boolean {
  return type === "PR" || type.startsWith("FI");
}

/** The links that a program's entry should have: to each documented program and file that its code uses. */
export function linksOf(program: Surveyed, dictionary: Dictionary, pointers: Pointers): Entry["links"] {
  const programs = program.uses.flatMap((used) => pointers.of(used)[0]?.name ?? []);
  const files = [...program.files, ...program.copies].flatMap((name) => fileEntryFor(dictionary, name) ?? []);
  return [
    ...distinct(programs).map((name) => ({ type: "PR" as const, name })),
    ...new Map(files.map((file) => [file.name, file])).values(),
  ];
}
