import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Checker } from "@/lib/text/checking/checker";
import { isSupplied } from "@/lib/text/checking/cobol/supplied-names";
import { type Declaration, everyDeclaration } from "@/lib/text/checking/declaration";
import type { Library, Source } from "@/lib/text/checking/source";
import { scanOf } from "@/lib/text/checking/source-set";
import { groupBy } from "@/lib/text/formats/group-by";
import { type Change, codeOf, editOf, findAll, INDENT, misspelt, proceduresAt } from "./cobol-text";

interface Count {
  compared: number;
  agreed: number;
}

export interface Agreement {
  fields: Count;
  names: Count;
  differences: string[];
}

/** One declaration in this many is misspelt, so that there are undeclared names to agree on. */
const MISSPELT_EVERY = 15;
const LISTED_NAME = 30;

function changed(source: Source, changes: Change[]): Source {
  return {
    ...source,
    text: changes.length > 0 ? (editOf("", ...changes).texts.get(source) ?? "") : source.text,
  };
}

/** GnuCOBOL has no translators, and takes no letter in column 7 as NIST's optional lines have. */
function translated(given: Source): Source {
  const source = { ...given, text: given.text.replace(/^(\d{6})[A-CE-Z]/gm, "$1 ") };
  const procedures = proceduresAt(source);
  const statements = findAll(
    source,
    String.raw`EXEC\s+(?:CICS|SQL|DLI)\s+(?:INCLUDE\s+(\S+))?[^]*?END-EXEC(\s*\.)?`,
  );
  const changes = statements.map(({ groups: [member, period], ...found }) => {
    const isStatement =
      found.start > procedures || (procedures === Infinity && /(?:MOVE|PERFORM) /.test(codeOf(source)));
    return { ...found, text: member ? `COPY ${member}.` : isStatement ? `CONTINUE${period ? "." : ""}` : "" };
  });
  const responses = findAll(source, String.raw`DFH(?:RESP|VALUE) *\([^)]*\)`)
    .filter(({ start }) => !statements.some((each) => each.start < start && start < each.end))
    .map((found) => ({ ...found, text: "0" }));
  const storage = codeOf(source).includes("EIBCALEN")
    ? findAll(source, String.raw`WORKING-STORAGE +SECTION *\.`)
    : [];
  const block = storage.map(({ end }) => ({ source, start: end, end, text: "01 EIBCALEN PIC S9(4) COMP." }));
  return changed(source, [...changes, ...responses, ...block]);
}

function membersOf(program: Source, library: Library): Map<string, Source | undefined> {
  const members = new Map<string, Source | undefined>([["", program]]);
  for (const source of members.values())
    for (const reference of source ? scanOf(source).references : [])
      if (reference.kind === "copybook") members.set(reference.name, library.find(reference, program));
  members.delete("");
  return members;
}

function compile(folder: string, { text }: Source, ...options: string[]): string {
  writeFileSync(join(folder, "main.cbl"), text);
  const all = ["-std=ibm", "-w", "-ftab-width=4", "-fmax-errors=9999", ...options, "main.cbl"];
  return spawnSync("cobc", all, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 }).stderr;
}

/** By `RECORD FIELD`. Each name that a record has twice is left out. */
function keyed<Item>(items: [level: number, name: string, item: Item][]): Map<string, Item> {
  let record = "";
  const groups = groupBy(items, ([level, name]) => {
    if (level === 1 || level === 77) record = name;
    return `${record.slice(0, LISTED_NAME)} ${name.slice(0, LISTED_NAME)}`;
  });
  return new Map(
    [...groups].flatMap(([key, [first, second]]) =>
      first && !second && !key.includes("FILLER") ? [[key, first[2]]] : [],
    ),
  );
}

/** The listing has every length. The code for a dump has the offsets, of what redefines nothing. */
function compareLayouts(folder: string, program: Source, data: Declaration[], differences: string[]): Count {
  const text = `${program.text.slice(0, proceduresAt(program))}PROCEDURE DIVISION.\n${INDENT}GOBACK.\n`;
  compile(
    folder,
    { ...program, text },
    "-C",
    "-fdump=ALL",
    "-ftsymbols",
    "-fno-tsource",
    "--tlines=0",
    "-t",
    "main.lst",
  );
  if (!existsSync(join(folder, "main.c"))) return { compared: 0, agreed: 0 };
  const listed = readFileSync(join(folder, "main.lst"), "utf8").matchAll(
    /^(\d{5,}) (\w+) +([0-4]\d|77) +(\S+)/gm,
  );
  const sizes = keyed(
    Array.from(listed, ([, size, type, level, name = ""]) => [
      Number(level),
      name.toUpperCase(),
      { size: Number(size), type },
    ]),
  );
  const dumped = readFileSync(join(folder, "main.c"), "utf8").matchAll(
    /dump_field_ext \( ?(\d+), "([^"]+)", COB_SET_FLD\(\w+, [^,]+, b_\d+(?: \+ (\d+))?,/g,
  );
  const offsets = keyed(
    Array.from(dumped, ([, level, name = "", offset = 0]) => [
      Number(level),
      name.toUpperCase(),
      Number(offset),
    ]),
  );
  const count = { compared: 0, agreed: 0 };
  for (const [key, { field, offset, size }] of keyed(
    Array.from(everyDeclaration(data), (each) => [each.field.level, each.field.name, each]),
  )) {
    const theirs = sizes.get(key);
    if (!theirs || size === null || offset === null) continue;
    const mine = theirs.type === "GROUP" ? size * (field.occurs ?? 1) : size;
    count.compared++;
    if (mine === theirs.size && offset === (offsets.get(key) ?? offset)) count.agreed++;
    else
      differences.push(
        `${program.name}: ${key} has ${mine} bytes at ${offset}, and for GnuCOBOL ${theirs.size} at ${offsets.get(key)}`,
      );
  }
  return count;
}

function compareNames(folder: string, program: Source, library: Library, differences: string[]): Count {
  const entries = findAll(
    program,
    String.raw`(?<=^ +\d\d? +)(?!FILLER|PIC|REDEF|EIB)([A-Z][\w-]{3,})(?=[ .])`,
    0,
    proceduresAt(program),
  );
  const headers = findAll(
    program,
    String.raw`(?<=^ {7})(?!DECLARATIVES)([\w-]{4,})(?= *\.)`,
    proceduresAt(program),
  );
  // An error in the data division would keep GnuCOBOL from reading on.
  const data = codeOf(program).slice(0, proceduresAt(program));
  const isFree = (name: string): boolean => data.split(name).length === 2;
  const chosen = [...entries.filter(({ groups: [name = ""] }) => isFree(name)), ...headers].filter(
    (_, at) => at % MISSPELT_EVERY === 1,
  );
  const source = changed(
    program,
    chosen.map((found) => ({ ...found, text: misspelt(found.groups[0] ?? "") })),
  );
  const errors = compile(folder, source, "-fsyntax-only");
  const { faults } = new Checker(library).unitOf(source);
  if (
    /No such file|too many errors/.test(errors) ||
    faults.some(({ subject }) => /^(?:COPY |source$|data entry)/.test(subject))
  )
    return { compared: 0, agreed: 0 };
  const theirs = new Set(
    Array.from(errors.matchAll(/error: '([^' ]+)[^']*' is not defined/g), ([, name = ""]) =>
      name.toUpperCase(),
    ).filter((name) => !isSupplied(name) && !name.startsWith("MQ")),
  );
  const mine = new Set(
    faults.flatMap(({ code, subject }) =>
      code === "undefined-name" ? (subject.replace("paragraph ", "").split(" ")[0] ?? []) : [],
    ),
  );
  const all = [...new Set([...mine, ...theirs])];
  const disputed = all.filter((name) => mine.has(name) !== theirs.has(name));
  for (const name of disputed)
    differences.push(
      `${program.name}: only ${mine.has(name) ? "Paceline" : "GnuCOBOL"} finds ${name} undeclared`,
    );
  return { compared: all.length, agreed: all.length - disputed.length };
}

/** Holds the first program of a source to `cobc -std=ibm`. What that cannot compile is not compared. */
export function askGnuCobol(program: Source, library: Library, checker: Checker): Agreement {
  const folder = mkdtempSync(join(tmpdir(), "paceline-cobc-"));
  const copies = new Map<Source | undefined, Source>();
  try {
    for (const [name, member] of membersOf(program, library)) {
      const stub =
        /^(?:DFH|SQL|CMQ)/.test(name) && `${INDENT}${name.startsWith("CMQ") ? "10" : "01"} FILLER PIC X.\n`;
      if (member?.type.language === "cobol") copies.set(member, translated(member));
      const text = copies.get(member)?.text ?? stub;
      if (text && /^[\w#$@-]+$/.test(name))
        for (const spelt of [name, name.toLowerCase()]) writeFileSync(join(folder, `${spelt}.cpy`), text);
    }
    const [source, differences] = [translated(program), [] as string[]];
    const asCompiled: Library = {
      find: (reference, from) => copies.get(library.find(reference, from)),
      jobsNaming: () => [],
    };
    const next = findAll(program, "PROGRAM-ID")[1]?.start;
    const lines = next === undefined ? Infinity : program.text.slice(0, next).split("\n").length;
    const data = checker
      .wholeUnitOf(program)
      .data.filter(({ at }) => at.source !== program || at.line < lines);
    return {
      fields: compareLayouts(folder, source, data, differences),
      names: compareNames(folder, source, asCompiled, differences),
      differences,
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
