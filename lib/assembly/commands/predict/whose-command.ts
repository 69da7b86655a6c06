import { verbs as pacVerbs } from "@/lib/text/formats/direct-commands";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { predictVerbs } from "@/lib/text/formats/predict-commands";
import { DeckReader, type Statement } from "../deck-statements";
import { readCommand } from "../grammar";
import { InStream } from "../in-stream";
import { TokenCursor } from "../token-cursor";
import { leadingWords, verbsFor } from "./grammar";

const pacTypes = "APPLICATION EVENT JOB KEYWORD OBJECT REQUEST STATUS VERSION WORKPLAN ON OFF".split(" ");

function pacReads(statement: Statement): boolean {
  const data = new InStream(new DeckReader(""));
  data.noting(() => readCommand(new TokenCursor(statement), data, statement));
  return data.faults.length === 0;
}

/** The two languages share verbs. Until LOGON SYSDIC or CMD says otherwise, whatever could be PAC's is PAC's. */
export function isPredicts(statement: Statement, inPredict: boolean): boolean {
  const [word = "", next = "", third = ""] = leadingWords(statement);
  const isLogon = word.length > 1 && "LOGON".startsWith(word);
  if (inPredict) return !/^SYSPA/.test(isLogon ? next : word);
  if (["CMD", "?", "??"].includes(word) || (isLogon && next === "SYSDIC")) return true;
  if (next !== "" && pacTypes.some((type) => type.startsWith(next)) && word.length < 3) return false;
  const { begun, fitting } = verbsFor(word, next);
  if (word.length > 1 && pacVerbs.some((verb) => verb.startsWith(word)))
    return (
      fitting.length > 0 &&
      !pacTypes.some((type) => type.startsWith(next)) &&
      third !== "IN" &&
      !pacReads(statement)
    );
  if (pacReads(statement)) return false;
  const meant = begun.length === 0 && next.length > 2 && nearMiss(word, predictVerbs);
  if (meant)
    return verbsFor(meant, next).fitting.length > 0 && !pacTypes.some((type) => type.startsWith(next));
  return fitting.length > 0 || (begun.length > 0 && word.length > 2 && word !== "END");
}

/** What follows these words is a password. */
export function withoutPasswords(text: string): string {
  return text.replace(
    /^((?:CMD[\s,]+)?(?:PLAN?[\s,]+A\w*[\s,]+)?(?:NP\w*|LO\w*[\s,]+[^\s,]+|SE\w*[\s,]+(?:C|SC)\w*|SP\w*[\s,]+REF\w*))[\s,].*/i,
    (all, words: string) => (/^(?:CMD\W+)?SEL/i.test(words) ? all : `${words} ***`),
  );
}
