import type { Reference, Scan } from "../scan";
import {
  hasPlaceholder,
  isName,
  isNumeral,
  isQuoted,
  leadingName,
  LONGEST_NAME,
  unqualified,
  unquote,
} from "../spelling";

/** How the text of one subordinate reads at one place where it is brought in. */
export interface Substitution {
  /** Equal keys give equal results, so a subordinate is read once for each. Without a key it is read every time. */
  key?: string;
  /** A word, or a literal with its quotes, as it reads here. */
  replace(text: string): string;
  /** Called for the source's references in their order. */
  resolve(reference: Reference): Reference;
  /** The substitution for the subordinate that a resolved reference brings in. */
  enter(reference: Reference, subordinate: Scan): Substitution;
  /** Called after the last reference. */
  finish?(): void;
}

function withName({ dynamic, template, ...reference }: Reference, name: string): Reference {
  return { ...reference, name };
}

/** The reference once its name has been replaced: a variable may become a literal, and a template a name. */
function renamed(reference: Reference, text: string): Reference {
  const name = leadingName(text);
  if (!isName(name) || (reference.template && hasPlaceholder(name))) return reference;
  if (!hasPlaceholder(name) && (reference.template || isQuoted(text) || isNumeral(name)))
    return withName(reference, name);
  return { ...reference, name: unqualified(name), dynamic: true };
}

/** A copycode's `&1&`. Each level takes one layer of quotes off what it passes on. */
export class Parameters implements Substitution {
  readonly key: string;

  constructor(private readonly values: string[] = []) {
    this.key = values.join("\n");
  }

  replace(text: string): string {
    if (this.values.length === 0 || !text.includes("&")) return text;
    const replaced = text.replace(
      /&(\d+)&/g,
      (whole, position: string) => this.values[Number(position) - 1] ?? whole,
    );
    return replaced.slice(0, LONGEST_NAME);
  }

  resolve(reference: Reference): Reference {
    return reference.dynamic && this.values.length
      ? renamed(reference, this.replace(reference.name))
      : reference;
  }

  enter(reference: Reference): Substitution {
    return new Parameters(reference.arguments?.map((argument) => unquote(this.replace(argument))));
  }
}

function replaceByPair(text: string, from: string, to: string): string | undefined {
  if (text === from) return to;
  if (hasPlaceholder(from))
    return text.includes(from) ? text.replaceAll(from, () => to).slice(0, LONGEST_NAME) : undefined;
  if (isQuoted(text)) return undefined;
  if (from.endsWith("*") && text.startsWith(from.slice(0, -1))) return to + text.slice(from.length - 1);
  if (from.startsWith("*") && text.endsWith(from.slice(1)))
    return text.slice(0, text.length - from.length + 1) + to;
  return undefined;
}

/** Pairs beyond this many are left out, since each is tried on every name. */
const MOST_OPERANDS = 400;

/** COPY REPLACING, which also holds for what the copybook copies. With no pairs it serves PL/I and assembler. */
export class Replacing implements Substitution {
  readonly key: string;

  constructor(
    private readonly pairs: string[] = [],
    private readonly outer?: Replacing,
  ) {
    this.key = `${outer?.key ?? ""}${pairs.join("\n")}\n`;
  }

  replace(text: string): string {
    for (let index = 0; index < this.pairs.length; index += 2) {
      const replaced = replaceByPair(text, this.pairs[index] ?? "", this.pairs[index + 1] ?? "");
      if (replaced === undefined) continue;
      text = replaced;
      // One word may hold several tags, but is otherwise replaced once.
      if (!hasPlaceholder(text)) break;
    }
    return this.outer?.replace(text) ?? text;
  }

  resolve(reference: Reference): Reference {
    if (this.pairs.length === 0) return reference;
    const written = reference.dynamic ? reference.name : `'${reference.name}'`;
    const replaced = this.replace(written);
    return replaced === written ? reference : renamed(reference, replaced);
  }

  enter(reference: Reference): Substitution {
    return reference.arguments ? new Replacing(reference.arguments.slice(0, MOST_OPERANDS), this) : this;
  }
}
