import type { EntryType } from "@/lib/text/definitions/entry";
import { verbs } from "@/lib/text/formats/direct-commands";
import { predictVerbs } from "@/lib/text/formats/predict-commands";
import { selectKeywords } from "@/lib/text/formats/select/parse-clause";
import { DeckReader, toStatement } from "./deck-statements";
import { readCommand } from "./grammar";
import { InStream } from "./in-stream";
import { readPredictCommand, verbsFor } from "./predict/grammar";
import { isPredicts } from "./predict/whose-command";
import { type Named, TokenCursor } from "./token-cursor";

// Completion runs the parser itself, since a second description of the commands would drift from the first.

export interface Continuation {
  /** The command up to the word that is being typed, and the start of that word. */
  before: string;
  begun: string;
  delimiter: string;
  keywords: string[];
  names: Named[];
  entries: EntryType[];
}

/** What can stand in place of a command's last word. It reads the words before it, and notes what the grammar asks for. */
export function continuationOf(text: string): Continuation {
  const begun = /[^\s,]*$/.exec(text)?.[0] ?? "";
  const before = text.slice(0, text.length - begun.length);
  const statement = toStatement([{ line: 1, text: before }]);
  const cursor = new TokenCursor(statement);
  const data = new InStream(new DeckReader(""));
  data.noting(() => readCommand(cursor, data, statement));
  // Until the type is there, a verb that both languages have could be either's.
  const isEithers = statement.tokens.length === 1 && verbsFor(statement.text.toUpperCase()).begun.length > 0;
  const predicts = new TokenCursor(statement);
  if (isEithers || isPredicts(statement, false))
    data.noting(() => readPredictCommand(predicts, data.deck, statement));
  const inClause = /[\s,]WHERE[\s,]+\S/i.test(before);
  const keywords = inClause
    ? selectKeywords
    : statement.tokens.length === 0
      ? [...verbs, ...predictVerbs]
      : [...cursor.wanted.keywords, ...predicts.wanted.keywords];
  return {
    before,
    begun: begun.toUpperCase(),
    delimiter: /^\s*[^\s,]+\s*,/.test(before) ? "," : " ",
    keywords: [...new Set(keywords)].filter((keyword) => keyword.startsWith(begun.toUpperCase())),
    names: [...cursor.wanted.names],
    entries: [...predicts.wanted.entries],
  };
}
