import type { EntryType } from "@/lib/text/definitions/entry";
import { verbs as pacVerbs } from "@/lib/text/formats/direct-commands";
import { type PredictVerb, predictVerbs } from "@/lib/text/formats/predict-commands";
import { Refusal } from "@/lib/text/refusal";
import { DeckReader, refusalAt, type Statement, toStatement } from "../deck-statements";
import { TokenCursor } from "../token-cursor";
import * as entries from "./entry-grammar";
import { type External, externalRules } from "./external-grammar";
import * as words from "./object-words";
import { flag, oneOf, range, readParameters, type Source, takeLine, takeRest } from "./parameters";
import {
  idleOutputParameters,
  outputParameters,
  type PredictSettings,
  restrictionParameters,
} from "./settings";

export type General =
  | { does: "enter" | "leave" | "main" | "menu" | "reset-hot" | "last" | "help" | "plan" }
  | { does: "set"; part: "output" | "restriction"; values: PredictSettings["output"] }
  | { does: "next"; last: boolean }
  | { does: "plan-add"; command: string }
  /** Without a number, all of them. */
  | { does: "plan-purge"; number?: number }
  | { does: "consistency"; types?: readonly EntryType[]; name?: string; where: entries.Where };

export type Asked = General | External | entries.Retrieval | entries.Maintenance;
export type PredictCommand = { verb: "predict"; asked: Asked };

type Rule = (source: Source) => Asked | "fin";

const noStandardFiles = "the dictionary has no standard files";
const oneSystemFile = "there is no Coordinator. Entries move by events and work files";
const lackingVerbs: Record<string, string> = {
  BACK: oneSystemFile,
  COORDINATOR: oneSystemFile,
  "DUPL-LIST": noStandardFiles,
  "DUPL-SELECT": noStandardFiles,
  IMPLEMENT: "there are no implementation plans. Put GENERATE commands in a deck or in the workplan",
  NPRLOGON: "Entire System Server is not used",
  PROFILE: "there are no session profiles. Use SET OUTPUT and SET RESTRICTION",
  REASSIGN: noStandardFiles,
  RENAME: "versions and members follow an entry's name. Use COPY, and then PURGE",
};

const settings: words.Words<"output" | "restriction"> = [
  words.means("OUTPUT", "output"),
  words.means("RESTRICTION", "restriction"),
  ...words.refused("CATALOG_USER, SCHEMA_OWNER", "Paceline connects to no Adabas SQL Server"),
  ...words.refused("VM VIRTUALMACHINE", "the dictionary has no virtual machines"),
];

function readSet(source: Source): General {
  const part = words.chooseWord(source.cursor, "what to set", settings);
  const parameters =
    part === "output" ? { ...outputParameters, ...idleOutputParameters } : restrictionParameters;
  return { does: "set", part, values: readParameters(source, parameters) as PredictSettings["output"] };
}

const specials: words.Words<true> = [
  words.means("CONSISTENCY", true),
  ...words.refused("DEVICE", "Adabas's device types are not documented"),
  ...words.refused("SET, DELETE", "no sets or report listings are stored"),
  ...words.refused("HELP", "the help texts cannot be changed"),
  ...words.refused(
    "IMPLEMENTATION",
    "a pointer names an application, and no system file. Change one with MODIFY",
  ),
  ...words.refused("MASS, NSC, SECURITY", "rights are Paceline's own, under Administration"),
  ...words.refused("RECOVER", "an entry is saved whole, and is never left locked"),
  ...words.refused("XREF", "references belong to a version, and go when it does"),
  ...words.refused("STANDARD", noStandardFiles),
  ...words.refused("REFRESH", oneSystemFile),
];
const checked = oneOf<readonly EntryType[]>({ B: ["DA"], F: ["FIA", "FIU", "FIC"], P: ["PR"], V: ["VE"] });

function readSpecial(source: Source): General {
  words.chooseWord(source.cursor, "a special function", specials);
  const FUNCTION = {
    ...checked,
    needs: "to be B, F, P or V. D, E, H, K, N, R and X do not apply, since they mend Predict's own storage",
  };
  const parameters = { FUNCTION, UPDATE: flag, "OBJ-ID": range, ...entries.where };
  const given = readParameters(source, parameters, ["FUNCTION", "UPDATE", "OBJ-ID"], 2);
  if (given.UPDATE)
    throw refusalAt(
      source.statement.end,
      "UPDATE=Y does not apply: faults are listed, and mended by editing. Write N.",
    );
  return { does: "consistency", types: given.FUNCTION, name: given["OBJ-ID"], where: entries.whereOf(given) };
}

/** One command on one line, as the workplan holds it. */
export function readPlanned(text: string): Asked {
  const statement = toStatement([{ line: 1, text }]);
  const command = readPredictCommand(new TokenCursor(statement), new DeckReader(""), statement);
  if (command.verb === "predict" && !/^(?:plan|next|enter|leave)/.test(command.asked.does))
    return command.asked;
  throw new Refusal(
    "invalid",
    "command-not-for-workplan",
    "The workplan cannot hold a command that runs the plan or ends the session.",
  );
}

function readPlan(source: Source): General {
  const { cursor } = source;
  const action = cursor.acceptOne(["ADD", "PURGE"]);
  if (!action) return { does: "plan" };
  if (action === "PURGE")
    return {
      does: "plan-purge",
      number: cursor.accept("*") ? undefined : cursor.number("* or a command's number", 1, 9999),
    };
  const { place } = cursor;
  if (cursor.remaining === 0) throw cursor.expected("a command");
  if ("PLAN".startsWith(cursor.firstWord())) throw refusalAt(place, "the workplan cannot hold PLAN.");
  const command = source.statement.written.slice(takeRest(source)).trim();
  try {
    readPlanned(command);
  } catch (error) {
    throw error instanceof Refusal ? refusalAt(place, String(error.facts?.cause ?? error.message)) : error;
  }
  return { does: "plan-add", command };
}

function readLogon({ cursor }: Source): General {
  cursor.choose("Predict's library", { SYSDIC: true });
  if (cursor.remaining === 0) return { does: "enter" };
  throw refusalAt(cursor.place, "a deck acts as whoever runs it. Take the user and the password out.");
}

const rules: Record<PredictVerb, Rule> = {
  ...externalRules,
  ADD: entries.changing("add"),
  COPY: entries.readCopy,
  DISPLAY: entries.retrieval("display"),
  LINK: entries.linking("link"),
  MAINTAIN: entries.retrieval("retrieve"),
  MODIFY: entries.changing("modify"),
  PURGE: entries.readPurge,
  RETRIEVE: entries.retrieval("retrieve"),
  SELECT: entries.retrieval("select"),
  UNLINK: entries.linking("unlink"),

  END: () => ({ does: "leave" }),
  FIN: () => "fin",
  LAST: () => ({ does: "last" }),
  LOGOFF: () => "fin",
  LOGON: readLogon,
  MAIN: () => ({ does: "main" }),
  MENU: () => ({ does: "menu" }),
  NEXT: ({ cursor }) => ({ does: "next", last: cursor.accept("-") }),
  PLAN: readPlan,
  RESETHOT: () => ({ does: "reset-hot" }),
  SET: readSet,
  SPECIAL: readSpecial,
};

const objectWords: Record<string, words.Words | undefined> = {
  ...Object.fromEntries(
    ["ADD", "COPY", "LINK", "MODIFY", "PURGE", "RENAME", "UNLINK"].map((verb) => [
      verb,
      words.maintainedTypes,
    ]),
  ),
  ...Object.fromEntries(
    ["DISPLAY", "MAINTAIN", "RETRIEVE", "SELECT"].map((verb) => [verb, words.retrievedTypes]),
  ),
  ...Object.fromEntries(
    ["DUPL-LIST", "DUPL-SELECT", "REASSIGN"].map((verb) => [verb, [words.means("EL ELEMENT", 0)]]),
  ),
  ACTIVE: words.activeTypes,
  ADMINISTRATE: words.administeredTypes,
  COMPARE: words.definitionTypes,
  DEFAULT: words.defaultedTypes,
  "ENTRY-POINTS": words.programType,
  GENERATE: words.generatedTypes,
  IMPLEMENT: [words.means("FI FILE", 0)],
  INCORPORATE: words.definitionTypes,
  PREPROCESS: words.hostLanguages,
  REDOCUMENT: words.programType,
  SET: settings,
  SPECIAL: specials,
};

const allVerbs = [...predictVerbs, ...Object.keys(lackingVerbs)];

export const leadingWords = ({ written }: Statement): string[] =>
  written
    .toUpperCase()
    .match(/[^\s,]+/g)
    ?.slice(0, 4) ?? [];

/** The verbs that a word begins, and those of them that take the word after it as their type. */
export function verbsFor(word: string, next = ""): { begun: string[]; fitting: string[] } {
  const begun = allVerbs.includes(word) ? [word] : allVerbs.filter((verb) => word && verb.startsWith(word));
  return { begun, fitting: begun.filter((verb) => words.fits(next, objectWords[verb] ?? [])) };
}

function opensCommand(line: Statement): boolean {
  const [word = "", next = ""] = leadingWords(line);
  if ([...allVerbs, ...pacVerbs, "CMD", ".", "?", "??"].includes(word)) return true;
  const isPacs =
    next.length > 1 && "EVENT".startsWith(next) && pacVerbs.some((verb) => verb.startsWith(word));
  return isPacs || verbsFor(word, next).fitting.length > 0;
}

function readVerb(cursor: TokenCursor, [word = "", next]: string[]): Rule {
  const { place } = cursor;
  const { begun, fitting } = verbsFor(word, next);
  const [verb, ...others] = begun.length > 1 && fitting.length > 0 ? fitting : begun;
  if (!verb) {
    if (word === "") cursor.acceptOne(predictVerbs);
    if (word && pacVerbs.some((each) => each.startsWith(word)))
      throw refusalAt(place, `${word} is a command of PAC. Leave Predict first, with END or LOGON SYSPAC.`);
    throw cursor.expected("a command of Predict, such as GENERATE, INCORPORATE or DISPLAY", allVerbs);
  }
  if (others[0])
    throw refusalAt(place, `${word} could be ${[verb, ...others].join(" or ")}. Write more of it.`);
  if (lackingVerbs[verb]) throw refusalAt(place, `${verb} does not apply: ${lackingVerbs[verb]}.`);
  cursor.accept(word);
  return rules[verb as PredictVerb];
}

export function readPredictCommand(
  cursor: TokenCursor,
  deck: DeckReader,
  statement: Statement,
): PredictCommand | { verb: "fin" } {
  const source: Source = { cursor, statement, deck, opensCommand };
  const leading = leadingWords(statement).slice(cursor.accept("CMD") ? 1 : 0);
  try {
    const asked = cursor.accept(".")
      ? ({ does: "leave" } as const)
      : cursor.accept("?") || cursor.accept("??")
        ? ({ does: "help" } as const)
        : readVerb(cursor, leading)(source);
    if (asked !== "fin" && asked.does === "help" && cursor.remaining > 0)
      throw refusalAt(
        cursor.place,
        "? with a number does not apply: the texts of Natural's and Predict's messages are not here.",
      );
    cursor.finish();
    return asked === "fin" ? { verb: asked } : { verb: "predict", asked };
  } catch (error) {
    // The parameters of a command that cannot be read must not be taken for commands, or shown: one may be a password.
    let isAwaited = leading.length <= 2;
    while (takeLine(source, isAwaited)) isAwaited = false;
    throw error;
  }
}
