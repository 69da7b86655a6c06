export type Style = "plain" | "comment" | "keyword" | "string" | "number" | "label" | "system" | "margin";

/** A style holds from `start`, counted from 0, to the start of the next. */
export interface Stretch {
  start: number;
  style: Style;
}

/** Paints a line. `carried` is what the line before left open, "" for nothing; it answers what this one leaves open. */
export type Highlighter = (painter: Painter, carried: string) => string;

/** The pattern is sticky. */
export type Rule = readonly [RegExp, Style | ((text: string) => Style)];

/** A quote inside a literal is doubled, which paints the same as two literals. */
export const literal: Rule = [/'[^']*'?|"[^"]*"?/y, "string"];

/** Tells keywords from other words, in any case. */
export function keywords(list: string): (word: string) => Style {
  const known = new Set(list.trim().split(/\s+/));
  return (word) => (known.has(word.toUpperCase()) ? "keyword" : /^\d+$/.test(word) ? "number" : "plain");
}

/** Goes through one line from left to right. */
export class Painter {
  readonly stretches: Stretch[] = [];
  private position = 0;
  private visible: string;

  constructor(readonly line: string) {
    this.visible = line;
  }

  get done(): boolean {
    return this.position >= this.visible.length;
  }

  /** Patterns see nothing from this column on. */
  limit(end: number): this {
    this.visible = this.line.slice(0, end);
    return this;
  }

  paint(style: Style, end = this.visible.length): void {
    if (Math.min(end, this.line.length) <= this.position) return;
    if (this.stretches.at(-1)?.style !== style) this.stretches.push({ start: this.position, style });
    this.position = end;
  }

  /** Paints what the rule matches here, and answers that text. */
  take([pattern, style]: Rule): string | undefined {
    pattern.lastIndex = this.position;
    const text = pattern.exec(this.visible)?.[0];
    if (text) this.paint(typeof style === "string" ? style : style(text), this.position + text.length);
    return text || undefined;
  }

  /** Paints up to the limit, and answers the last text that a rule matched. */
  run(rules: readonly Rule[]): string {
    let last = "";
    while (!this.done) {
      const matched = rules.some((rule) => {
        const text = this.take(rule);
        last = text ?? last;
        return text !== undefined;
      });
      if (!matched) this.paint("plain", this.position + 1);
    }
    return last;
  }

  /** What lies past the limit is sequence numbers. */
  finish(): Stretch[] {
    this.paint("margin", this.line.length);
    return this.stretches;
  }
}
