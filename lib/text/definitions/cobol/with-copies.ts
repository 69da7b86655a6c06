import { Refusal } from "@/lib/text/refusal";
import { MOST_FIELDS } from "../entry";
import { faultAt, type Reading } from "../reading";
import { readSentences, type Sentence } from "./sentences";

/** The text of another copybook, by its member name. */
export type Members = (name: string) => string | undefined;

const DEEPEST = 10;
const MOST_SENTENCES = 20 * MOST_FIELDS;
const REPLACEMENT =
  /(LEADING |TRAILING )?(?:== ?(\S+?) ?==|([^\s=]+)) BY (?:== ?(\S*?) ?==|([^\s=]+))(?: |$)/gy;

/** One word for another, or a :TAG: within words. */
function replacer(phrase: string, line: number): (word: string) => string {
  const found = [...phrase.matchAll(REPLACEMENT)];
  if (found.map(([written]) => written).join("") !== phrase)
    throw faultAt(line, "only a REPLACING of one word by another can be followed");
  const pairs = found.map(([, side, from1, from2 = "", to1, to2 = ""]) => ({
    side,
    from: from1 ?? from2,
    to: to1 ?? to2,
  }));
  return (word) => {
    for (const { side, from, to } of /['"]/.test(word) ? [] : pairs) {
      if (side === "LEADING " && word.startsWith(from)) return to + word.slice(from.length);
      if (side === "TRAILING " && word.endsWith(from)) return word.slice(0, -from.length) + to;
      if (word === from || (/^[:(]/.test(from) && word.includes(from))) return word.split(from).join(to);
    }
    return word;
  };
}

/** A text's sentences, with those of each member that it copies. These take the line of their COPY. */
export function withCopies(text: string, members: Members, notes: Reading["notes"], depth = 0): Sentence[] {
  let count = 0;
  return readSentences(text).flatMap((sentence) => {
    const { line, words } = sentence;
    if (words[0] !== "COPY") return sentence;
    const name = (words[1] ?? "").replace(/['"]/g, "").toUpperCase();
    const member = members(name);
    if (member === undefined)
      throw faultAt(
        line,
        `it copies ${name}, without which the layout is unknown. Incorporate the two together`,
      );
    if (depth === DEEPEST) throw faultAt(line, `copies are nested more than ${DEEPEST} deep`);
    const replace = replacer(
      words.includes("REPLACING") ? words.slice(words.indexOf("REPLACING") + 1).join(" ") : "",
      line,
    );
    let copied: Sentence[];
    try {
      copied = withCopies(member, members, [], depth + 1);
    } catch (error) {
      throw error instanceof Refusal ? faultAt(line, `in ${name}, ${error.message.slice(0, -1)}`) : error;
    }
    if ((count += copied.length + 100) > MOST_SENTENCES)
      throw faultAt(line, `a file has at most ${MOST_FIELDS} fields`);
    notes.push({ line, message: `The fields of ${name} are taken in as they are now.` });
    return copied.map((each) => ({ ...each, line, words: each.words.map(replace).filter(Boolean) }));
  });
}
