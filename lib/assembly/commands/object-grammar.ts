import { HIGHEST_VERSION } from "@/lib/text/formats/object-list";
import { refusalAt } from "./deck-statements";
import { readWhere } from "./selection-words";
import type { TokenCursor } from "./token-cursor";

export interface ObjectCommand {
  verb: "object";
  action: "display" | "select";
  name: string;
  type?: string;
  version?: number;
  /** LAST - n: this many versions before the latest. */
  back?: number;
  status?: string;
  application?: string;
  /** A name with no keyword before it, which may be a status or an application. */
  either?: string;
  select?: string;
}

const keywords = ["FOR", "APPLICATION", "TYPE", "WHERE"];

/** `LAST`, `LAST - 1`, `LAST -1` or `LAST-1`. */
function readLast(cursor: TokenCursor): number | undefined {
  const glued = /^LAST\s*-\s*(\d{1,4})$/.exec(cursor.peek());
  if (glued) return cursor.word("LAST") ? Number(glued[1]) : undefined;
  if (!cursor.accept("LAST")) return undefined;
  if (/^-\s*\d{1,4}$/.test(cursor.peek())) return Number(cursor.word("a number").slice(1));
  return cursor.accept("-") ? cursor.number("how many versions back", 0, HIGHEST_VERSION) : 0;
}

export function objectRule(action: ObjectCommand["action"]): (cursor: TokenCursor) => ObjectCommand {
  return (cursor) => {
    if (action === "display") cursor.requireName("object");
    const unnamed = action === "select" && cursor.wordsBefore(keywords).length === 0;
    const command: ObjectCommand = {
      verb: "object",
      action,
      name: unnamed ? "*" : cursor.range("the name of the object", "object"),
    };
    if (action === "display") {
      command.back = readLast(cursor);
      const { place } = cursor;
      if (/^\d+$/.test(cursor.peek())) command.version = cursor.number("a version", 1, HIGHEST_VERSION);
      if (command.version && command.back === 0)
        throw refusalAt(place, "give LAST or a version, or LAST - n to count back from that version.");
    }
    const isApplication = (word: string): boolean => /^APP/.test(word) && "APPLICATION".startsWith(word);
    const names: string[] = [];
    for (let ahead; (ahead = cursor.wordsBefore(keywords)).length > 0 && names.length < 2;) {
      if (ahead.length > 1 && isApplication(cursor.peek())) break;
      names.push(cursor.name("a status or an application"));
    }
    const hasOperator = names.length < 2 && cursor.accept("FOR");
    const hasType =
      names.length < 2 &&
      (cursor.accept("APPLICATION") ||
        (cursor.remaining > 1 && isApplication(cursor.peek()) && cursor.word("APPLICATION")));
    if (hasOperator || hasType)
      [command.status, command.application] = [
        names[0],
        cursor.name("the name of the application", "application"),
      ];
    else if (names.length === 2) [command.status, command.application] = names;
    else command.either = names[0];
    if (action === "display" && cursor.accept("TYPE")) command.type = cursor.word("the type of the object");
    if (action === "select" && cursor.accept("WHERE")) command.select = readWhere(cursor);
    return command;
  };
}
