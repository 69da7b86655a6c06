import type { Tokens } from "../tokens/tokens";
import { physicalLines } from "./line-numbers";

/** Knows which view an UPDATE or DELETE means: the one it names by label or line, else the innermost loop's. */
export class Loops {
  /** For each open loop, the view that is innermost in it. */
  private readonly open: string[] = [];
  private readonly byLabel = new Map<string, string>();
  private readonly byLine = new Map<number, string>();
  private physicalLines: Map<number, number> | undefined;
  private latest = "";

  constructor(private readonly tokens: Tokens) {}

  /** Notes the statement at `index`, which reads a record of the view. */
  read(index: number, view: string): void {
    const { tokens } = this;
    if (tokens.is(index - 1, ".")) this.byLabel.set(tokens.at(index - 2), view);
    this.byLine.set(tokens.line(index), view);
    this.latest = view;
  }

  /** Loops without a view count too, since reporting mode closes every kind with LOOP. */
  enter(view = this.open.at(-1) ?? ""): void {
    this.open.push(view);
  }

  leave(): void {
    this.open.pop();
  }

  /** The view of a statement whose `(label)`, if it has one, is at `index`. */
  viewAt(index: number): string {
    return (this.tokens.is(index, "(") && this.referredTo(index + 1)) || this.open.at(-1) || this.latest;
  }

  private referredTo(index: number): string | undefined {
    const number = this.tokens.integer(index);
    if (number < 0) return this.byLabel.get(this.tokens.at(index));
    this.physicalLines ??= physicalLines(this.tokens.text);
    return this.byLine.get(this.physicalLines.get(number) ?? 0);
  }
}
