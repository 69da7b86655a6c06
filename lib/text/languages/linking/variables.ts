import { programOfCommand } from "../natural/system-commands";
import type { LinkedReference } from "../scan";
import { isMemberName, isNumeral, isQuoted, leadingName, unqualified } from "../spelling";
import type { Part } from "./part";

/** The values and variables that are followed for one target. Beyond that it is left dynamic. */
const MOST_FOLLOWED = 1000;

interface Holdings {
  values: string[];
  copies: string[];
  isComputed: boolean;
  isDeclared: boolean;
}

/** What the variables of an object and its subordinates are given, taken together. */
export class Variables {
  private readonly byName = new Map<string, Holdings>();

  constructor(parts: Part[]) {
    for (const { scan, substitution } of parts) {
      for (const [written, { values = [], copies = [], computed, foreign }] of Object.entries(
        scan.variables ?? {},
      )) {
        const name = unqualified(substitution.replace(written));
        const variable = this.byName.get(name) ?? {
          values: [],
          copies: [],
          isComputed: false,
          isDeclared: false,
        };
        this.byName.set(name, variable);
        if (computed) variable.isComputed = true;
        if (!foreign) variable.isDeclared = true;
        for (const source of [...values.map((value) => `'${value}'`), ...copies]) {
          const text = substitution.replace(source);
          if (isQuoted(text) || isNumeral(text)) variable.values.push(leadingName(text));
          else variable.copies.push(unqualified(text));
        }
      }
    }
  }

  /** A reference for each value that the variable can hold, and the dynamic one itself unless those are all. */
  follow(reference: LinkedReference): LinkedReference[] {
    const values = new Set<string>();
    const names = new Set([reference.name]);
    let isOpen = false;
    for (const name of names) {
      const variable = this.byName.get(name);
      if (
        !variable ||
        names.size + values.size + variable.values.length + variable.copies.length > MOST_FOLLOWED
      ) {
        isOpen = true;
        continue;
      }
      isOpen ||= variable.isComputed || !variable.isDeclared;
      for (const value of variable.values) values.add(value);
      for (const copied of variable.copies) names.add(copied);
    }
    const { dynamic, ...known } = reference;
    const targets = [...values].filter((value) => suits(reference, value));
    const followed = targets.map((name) => ({ ...known, name, variable: reference.name }));
    return isOpen || targets.length === 0 ? [...followed, reference] : followed;
  }
}

function suits({ kind, method }: LinkedReference, value: string): boolean {
  if (kind === "error-number") return isNumeral(value);
  if (method === "STACK COMMAND") return programOfCommand(value) === value;
  return isMemberName(value);
}
