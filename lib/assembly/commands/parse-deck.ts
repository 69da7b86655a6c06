import { Refusal } from "@/lib/text/refusal";
import { withoutSecrets } from "./compare-grammar";
import { DeckReader, refusalAt, type Statement, toStatement } from "./deck-statements";
import { toEventOptions } from "./event-options";
import { type Command, readCommand } from "./grammar";
import { InStream } from "./in-stream";
import { type PredictCommand, readPredictCommand } from "./predict/grammar";
import { isPredicts, withoutPasswords } from "./predict/whose-command";
import { TokenCursor } from "./token-cursor";

/** `text` is the command on one line, without its in-stream data. */
export type DeckCommand = { line: number; text: string } & (Command | PredictCommand);

/** A statement as it was read: a command, or what is wrong with it and its data. */
export interface Reading {
  line: number;
  text: string;
  command?: DeckCommand;
  faults: Refusal[];
  /** It was read as a command of Predict. */
  ofPredict?: true;
}

/** Gives the text to read in place of a command's. */
export type Rewriter = (command: string) => Promise<string>;

/** Reads a command at a time, so that those before a bad one can run before it is refused. It can go on after one. */
export class DeckParser {
  private readonly deck: DeckReader;
  private inCompare = false;
  private inPredict = false;
  private ended = false;

  /** Only where somebody types can a command lead to a screen that asks for the rest. */
  constructor(
    text: string,
    private readonly hasScreens = false,
  ) {
    this.deck = new DeckReader(text);
  }

  next(): Reading | undefined {
    const statement = this.nextStatement();
    return statement && ("faults" in statement ? statement : this.parse(statement));
  }

  /** As `next`, where the command is first offered to `rewrite`. */
  async nextRewritten(rewrite: Rewriter): Promise<Reading | undefined> {
    const statement = this.nextStatement();
    if (!statement || "faults" in statement) return statement;
    const { line, text, written } = statement;
    // The empty fields of SCANOBJ and of Predict count, and other commands need a delimiter where their lines were joined.
    const offered = /^\W*SCANO/i.test(text) || isPredicts(statement, this.inPredict) ? written.trim() : text;
    try {
      const rewritten = await rewrite(offered);
      return this.parse(rewritten === offered ? statement : toStatement([{ line, text: rewritten }]));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const [data, shown] = [new InStream(this.deck), withoutPasswords(shownText(text))];
      data.passOver(statement);
      return {
        line,
        text: shown,
        faults: [error.reworded(`Line ${line} (${shown}): ${error.message}`).about({ line })],
      };
    }
  }

  private nextStatement(): Statement | Reading | undefined {
    try {
      return this.ended ? undefined : this.deck.readStatement();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { line: lineOf(error), text: "", faults: [error] };
    }
  }

  private parse(statement: Statement): Reading {
    const data = new InStream(this.deck);
    const reading: Reading = {
      line: statement.line,
      text: shownText(statement.text),
      faults: data.faults,
    };
    // COMPARE alone opens the utility, and a period closes it. Its commands are read outside it as well.
    const closes = this.inCompare && statement.text === ".";
    if (closes) this.inCompare = false;
    if (closes || statement.tokens.length === 0) return reading;
    if (isPredicts(statement, this.inPredict)) return this.parsePredicts(statement, data);
    this.inPredict = false;

    data.noting(() => {
      const command = readCommand(new TokenCursor(statement), data, statement);
      if ("lacks" in command && command.lacks && !this.hasScreens)
        throw refusalAt(statement.end, `expected ${command.lacks}. A deck has no screen to ask on.`);
      checkApplymods(command, statement);
      if (command.verb === "scan") reading.text = statement.written.trim();
      else if (command.verb === "compare-menu" || "notes" in command) this.inCompare = true;
      this.ended = command.verb === "fin";
      const isIdle = this.ended || (["menu", "compare-menu"].includes(command.verb) && !this.hasScreens);
      if (!isIdle && data.faults.length === 0)
        reading.command = { line: reading.line, text: reading.text, ...command };
    });
    if (data.faults.length > 0) data.passOver(statement);
    data.faults.sort((one, other) => lineOf(one) - lineOf(other));
    return reading;
  }

  private parsePredicts(statement: Statement, data: InStream): Reading {
    const [{ line }, text] = [statement, withoutPasswords(statement.written.trim())];
    const reading: Reading = { line, text, faults: data.faults, ofPredict: true };
    data.noting(() => {
      const command = readPredictCommand(new TokenCursor(statement), this.deck, statement);
      this.ended = command.verb === "fin";
      if (command.verb === "fin") return;
      if (command.asked.does === "enter") this.inCompare = false;
      if (["enter", "leave"].includes(command.asked.does)) this.inPredict = command.asked.does === "enter";
      reading.command = { line, text, ...command };
    });
    return reading;
  }
}

/** Only these two can carry a password. Elsewhere SEC or CIPHER is somebody's name. */
function shownText(text: string): string {
  return /(?:^|[\s,])(?:COM|WHERE)/i.test(text) ? withoutSecrets(text) : text;
}

function checkApplymods(command: Command, { tokens, end }: Statement): void {
  try {
    toEventOptions("options" in command ? command.options : "defaults" in command ? command.defaults : {});
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw refusalAt(tokens.find(({ text }) => /^APPLY/i.test(text)) ?? end, error.message);
  }
}

export function lineOf({ facts }: Refusal): number {
  return Number(facts?.line ?? 0);
}

/** A deck's commands, up to the first that cannot be read. */
export function* parseDeck(text: string): Iterable<DeckCommand> {
  const parser = new DeckParser(text);
  for (let reading = parser.next(); reading; reading = parser.next()) {
    if (reading.faults[0]) throw reading.faults[0];
    if (reading.command) yield reading.command;
  }
}
