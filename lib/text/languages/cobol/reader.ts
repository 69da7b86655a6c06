import type { Use } from "../scan";
import { type Statement, TokenReader } from "../tokens/token-reader";
import { DataEntries } from "./data-entries";

export type Statements = Record<string, Statement<CobolReader>>;

export class CobolReader extends TokenReader {
  /** How many programs are open: a nested one is no entry point. */
  openPrograms = 0;
  hasProcedures = false;
  /** It copies text into its procedure division. */
  copiesStatements = false;
  inLinkage = false;
  readonly entries: DataEntries = new DataEntries(this);
  /** The DD name of each file that is selected. */
  readonly files = new Map<string, string>();

  addFile(method: string, index: number, use: Use): void {
    const name = this.files.get(this.tokens.at(index));
    if (name) this.builder.add({ kind: "data-file", method, name, line: this.tokens.line(index), use });
  }
}
