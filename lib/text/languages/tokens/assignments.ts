import type { Reference, Variable } from "../scan";
import { isMemberName, isName, unqualified } from "../spelling";
import type { Tokens } from "./tokens";

/** In place of a source token: the value is worked out at run time. */
export const COMPUTED = -1;
/** In place of a source token: the variable is cleared, which names no target. */
export const CLEARED = -2;

/** Shorter values are flags and codes far more often than names. */
const SHORTEST_SHARED_NAME = 3;
const LONGEST_MEMBER_LITERAL = 40;

/** What is moved where. Strings are made only in the end, and only for variables that may name a target. */
export class Assignments {
  private readonly targets: number[] = [];
  private readonly sources: number[] = [];
  /** The tokens that declare variables. */
  readonly declarations: number[] = [];

  constructor(private readonly tokens: Tokens) {}

  add(target: number, source: number): void {
    if (source === CLEARED) return;
    this.targets.push(target);
    this.sources.push(source);
  }

  /**
   * The variables behind the dynamic references. With `shared`, also those that hold something like a name,
   * since a source that is compiled together with this one may call them.
   */
  variables(references: Reference[], shared: boolean): Record<string, Variable> | undefined {
    const wanted = new Set<string>();
    for (const { dynamic, template, name } of references) if (dynamic && !template) wanted.add(name);
    if (shared) {
      this.sources.forEach((source, position) => {
        if (this.looksLikeName(source)) wanted.add(this.targetName(position));
      });
    }
    if (!wanted.size) return undefined;

    const sourcesByName = this.sourcesByName();
    const declared = this.declaredNames();
    const variables: Record<string, Variable> = {};
    // A set's iterator also visits what is added on the way.
    for (const name of wanted) {
      const sources = sourcesByName.get(name);
      if (!sources || !isName(name)) continue;
      variables[name] = this.describe(sources);
      if (!declared.has(name)) variables[name].foreign = true;
      variables[name].copies?.forEach((copied) => wanted.add(copied));
    }
    return variables;
  }

  declaredNames(): Set<string> {
    return new Set(this.declarations.map((index) => this.tokens.at(index)));
  }

  private looksLikeName(source: number): boolean {
    const { tokens } = this;
    const length = tokens.end(source) - tokens.start(source) - 2;
    if (!tokens.isLiteral(source) || length < SHORTEST_SHARED_NAME || length > LONGEST_MEMBER_LITERAL)
      return false;
    const value = tokens.value(source);
    return value.length >= SHORTEST_SHARED_NAME && isMemberName(value);
  }

  private targetName(position: number): string {
    return unqualified(this.tokens.at(this.targets[position] ?? -1));
  }

  private sourcesByName(): Map<string, number[]> {
    const byName = new Map<string, number[]>();
    this.sources.forEach((source, position) => {
      const name = this.targetName(position);
      const sources = byName.get(name);
      if (sources) sources.push(source);
      else byName.set(name, [source]);
    });
    return byName;
  }

  private describe(sources: number[]): Variable {
    const { tokens } = this;
    const values = new Set<string>();
    const copies = new Set<string>();
    const variable: Variable = {};
    for (const source of sources) {
      const number = tokens.integer(source);
      const text = tokens.value(source);
      if (number === 0 || (tokens.isLiteral(source) && text === "")) continue;
      if (number > 0) values.add(String(number));
      else if (tokens.isLiteral(source) && isMemberName(text)) values.add(text);
      else if (tokens.isName(source) && isName(text)) copies.add(unqualified(text));
      else variable.computed = true;
    }
    if (values.size) variable.values = [...values];
    if (copies.size) variable.copies = [...copies];
    return variable;
  }
}
