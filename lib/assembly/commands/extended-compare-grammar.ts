import type { Ignorable } from "@/lib/text/compare/ignorable";
import {
  type Criteria,
  type Definition,
  type Entity,
  fileClauses,
  readDefinition,
  textClauses,
} from "./compare-criteria";
import type { Side } from "./selection-words";
import type { TokenCursor } from "./token-cursor";

export type Destination = "display" | "work-file";
const reportLines = ["=1", "=2", "!1", "!2", "<1", "<2", ">1", ">2"] as const;

export type ExtendedCommand = { notes: string[] } & (
  | { verb: "define-pad" }
  | { verb: "define"; entity: Entity; number: number; definition: Definition }
  | { verb: "define-report"; number: number; lines: string[] }
  | { verb: "collate"; entity: Entity; first: number; second: number; number: number; ignore: Ignorable[] }
  | {
      verb: "print";
      what: Entity | "directory" | "collation" | "bulk" | "report";
      number: number;
      to: Destination[];
      differencesOnly: boolean;
      ignore: Ignorable[];
    }
  | {
      verb: "save-text";
      what: "list" | "report";
      number: number;
      library: NonNullable<Side["library"]>;
      name: string;
    }
);
type Command<Verb> = Extract<ExtendedCommand, { verb: Verb }>;

const slot = (cursor: TokenCursor, what: string): number => cursor.number(`the number of a ${what}`, 1, 8);

function readDefine(cursor: TokenCursor, entity: Entity): Command<"define"> {
  return { verb: "define", entity, number: slot(cursor, entity), ...readDefinition(cursor, entity) };
}

const directives = ["DIR", "DIRECTORY", "DISREGC", "DISREGCL"];
const printers = ["PRINT", "PRINTC", "CPRINT", "CPRINTC"];
const workFiles = ["WORK", "WORKFILE"];
const destinations = ["DISP", "DISPLAY", ...printers, ...workFiles];

function readWords(cursor: TokenCursor, what: string, allowed: readonly string[]): string[] {
  const words: string[] = [];
  while (cursor.remaining > 0) {
    if (!allowed.includes(cursor.peek())) throw cursor.expected(`${what} (${allowed.join(", ")})`, allowed);
    words.push(cursor.word(what));
  }
  return words;
}

/** A Natural source's header is its directory, which PAC compares only when asked. */
function ignoredBy(words: readonly string[]): Ignorable[] {
  const ignored: (Ignorable | false)[] = [
    words.includes("DISREGCL") && "comment-lines",
    words.includes("DISREGC") && "tail-comments",
    !words.includes("DIR") && !words.includes("DIRECTORY") && "header",
  ];
  return ignored.filter((each) => each !== false);
}

function readCollate(cursor: TokenCursor, entity: Entity): Command<"collate"> {
  const [first, second, number] = [slot(cursor, entity), slot(cursor, entity), slot(cursor, "collation")];
  const ignore = entity === "list" ? [] : ignoredBy(readWords(cursor, "a directive", directives));
  return { verb: "collate", entity, first, second, number, ignore, notes: [] };
}

function print(
  what: Command<"print">["what"],
  numbered: string,
  more: string[] = [],
): (cursor: TokenCursor) => Command<"print"> {
  return (cursor) => {
    const number = slot(cursor, numbered);
    const words = readWords(cursor, "a destination or an option", [...destinations, ...more]);
    const asked = words.filter((word) => destinations.includes(word));
    const to = new Set(
      asked.map((word): Destination => (workFiles.includes(word) ? "work-file" : "display")),
    );
    const notes = asked.some((word) => printers.includes(word))
      ? ["What is for the printer goes to the deck's output."]
      : [];
    return {
      verb: "print",
      what,
      number,
      to: to.size > 0 ? [...to] : ["display"],
      differencesOnly: words.includes("DISCR"),
      ignore: ignoredBy(words),
      notes,
    };
  };
}

function readSaveText(cursor: TokenCursor, what: "list" | "report"): Command<"save-text"> {
  const number = slot(cursor, what === "list" ? "list" : "collation");
  const { LIB, OBJ, DBNR, FNR } = cursor.clauses<Criteria>(textClauses);
  if (!LIB || !OBJ)
    throw cursor.expected(LIB ? "OBJ with a name for the text" : "LIB with the name of a library");
  return {
    verb: "save-text",
    what,
    number,
    library: { name: LIB, dbid: DBNR, fnr: FNR },
    name: OBJ,
    notes: [],
  };
}

export const extendedGrammar: Record<string, (cursor: TokenCursor) => ExtendedCommand> = {
  PD(cursor) {
    cursor.clauses<Criteria>(fileClauses);
    return {
      verb: "define-pad",
      notes: ["No scratch pad is needed: lists and collations last until the deck ends."],
    };
  },
  LD: (cursor) => readDefine(cursor, "list"),
  SD: (cursor) => readDefine(cursor, "sequence"),
  RD(cursor) {
    const number = slot(cursor, "collation");
    const lines = readWords(cursor, "a type of line", reportLines);
    return { verb: "define-report", number, lines: lines.length > 0 ? lines : [...reportLines], notes: [] };
  },
  LC: (cursor) => readCollate(cursor, "list"),
  SC: (cursor) => readCollate(cursor, "sequence"),
  LP: print("list", "list"),
  SP: print("sequence", "sequence"),
  DP: print("directory", "sequence"),
  CP: print("collation", "collation", ["DISCR"]),
  BP: print("bulk", "collation", ["DISCR", ...directives]),
  RP: print("report", "collation"),
  LT: (cursor) => readSaveText(cursor, "list"),
  RT: (cursor) => readSaveText(cursor, "report"),
};
