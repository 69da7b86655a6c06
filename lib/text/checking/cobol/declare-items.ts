import { type DataItem, fieldOf, nested } from "@/lib/text/definitions/cobol/data-item";
import { type Field, newField } from "@/lib/text/definitions/field";
import { withSlack } from "@/lib/text/definitions/slack";
import { Refusal } from "@/lib/text/refusal";
import { type Declaration, declare, type Declared, everyDeclaration } from "../declaration";
import type { SourceWord } from "./cursor";
import type { Reading } from "./reading";

export interface Item extends DataItem {
  word: SourceWord;
  /** Something in it or just after it was not read, so its record has no certain layout from here on. */
  isUnsure?: boolean;
  declaration?: Declaration;
}

/** What each picture means. An application has some hundreds, and all its programs use the same ones. */
const formats = new Map<string, Partial<Field>>();
const MOST_FORMATS = 5000;

/** The words of a refusal that the dictionary's readers threw, without its line and its advice. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Refusal)) throw error;
  return error.message
    .replace(/^line \d+: /, "")
    .replace(/(?:\. [A-Z].*|,? (?:which|and) the dictionary.*|\.)$/, "");
}

/** Takes the places from all that follows an unsure item in its record, and the sizes from the groups around it. */
function blur(top: readonly Declaration[], unsure: ReadonlySet<Field>): void {
  let isLost = false;
  for (const declaration of everyDeclaration(top)) {
    if (declaration.field.record) isLost = false;
    if (isLost) declaration.offset = null;
    if (!unsure.has(declaration.field)) continue;
    isLost = true;
    const hasSize = declaration.field.length !== null;
    for (let each = hasSize ? declaration.parent : declaration; each; each = each.parent) each.size = null;
  }
}

/** Lays the items out, gives each its declaration, and answers those at the top. */
export function declareItems(reading: Reading, items: readonly Item[]): Declaration[] {
  const [aligned, unsure] = [new Set<Field>(), new Set<Field>()];
  if (formats.size > MOST_FORMATS) formats.clear();
  const itemsByField = new Map<Field, Item>();
  for (const each of nested(items)) {
    const { item, clauses } = each;
    let field: Field;
    try {
      field = fieldOf(each, formats);
    } catch (error) {
      field = newField({ name: item.name, level: item.level === 77 ? 1 : item.level });
      if (field.level === 1) field.record = true;
      if (!item.isUnsure)
        reading.notChecked(
          item.word,
          `layout of ${item.name}`,
          "a record's layout is not checked",
          causeOf(error),
        );
      item.isUnsure = true;
    }
    if (item.isUnsure) unsure.add(field);
    if (clauses.synchronized) aligned.add(field);
    itemsByField.set(field, item);
  }
  const written = [...itemsByField.keys()];
  let word = items[0]?.word as SourceWord;
  const top = declare(
    (aligned.size > 0 ? withSlack(written, (field) => aligned.has(field)) : written).map(
      (field): Declared => {
        word = itemsByField.get(field)?.word ?? word;
        const at = reading.placeOf(word);
        return field.occurs ? { field, at, dimensions: [{ from: 1, to: field.occurs }] } : { field, at };
      },
    ),
  );
  if (unsure.size > 0) blur(top, unsure);
  const bind = (siblings: readonly Declaration[]): void => {
    let original: Declaration | undefined;
    for (const declaration of siblings) {
      const item = itemsByField.get(declaration.field);
      if (item) item.declaration = declaration;
      if (!declaration.field.redefines) original = declaration;
      else if (original) reading.values.redefines(declaration, original);
      bind(declaration.children);
    }
  };
  bind(top);
  return top;
}
