import type { View } from "../scan";
import { isName } from "../spelling";
import { COMPUTED } from "../tokens/assignments";
import { readHelproutine } from "./input-output";
import type { NaturalReader } from "./reader";

const scopes = new Set(["GLOBAL", "PARAMETER", "LOCAL", "INDEPENDENT", "CONTEXT", "OBJECT"]);
const DEEPEST_LEVEL = 99;

/** Collects a view's fields. The parts of a redefinition are not the DDM's: they stand for the redefined field. */
class ViewFields {
  private readonly groups: { name: string; level: number }[] = [];
  private redefined: { name: string; level: number } | undefined;

  constructor(private readonly view: View) {}

  redefine(name: string, level: number): void {
    if (!this.redefined || level <= this.redefined.level) this.redefined = { name, level };
  }

  add(name: string, level: number): void {
    if (this.redefined && level > this.redefined.level) return this.alias(name, this.redefined.name);
    this.redefined = undefined;
    while ((this.groups.at(-1)?.level ?? 0) >= level) this.groups.pop();
    for (const group of this.groups) this.alias(group.name, name);
    this.groups.push({ name, level });
    this.view.fields.push(name);
  }

  private alias(name: string, field: string): void {
    if (isName(field)) ((this.view.aliases ??= {})[name] ??= []).push(field);
  }
}

class DataDefinition {
  private scope = "";
  private fields: ViewFields | undefined;
  /** The token of the variable that is being declared. */
  private variable = -1;

  constructor(private readonly reader: NaturalReader) {}

  read(index: number): number {
    const { tokens, builder } = this.reader;
    while (index < tokens.count) {
      const keyword = tokens.keyword(index);
      if (keyword === "") index = this.readEntry(index);
      else if (keyword === "END-DEFINE") return index + 1;
      else if (keyword === "(") index = this.readParenthesis(index);
      else if (keyword === "<") index = this.readInitialValues(index + 1);
      else if (keyword === "USING") {
        this.reader.addNamed("data-area", `${this.scope} USING`, index + 1);
        index += 2;
      } else {
        if (scopes.has(keyword)) this.scope = keyword;
        if (keyword === "LOCAL") this.reader.declaresLocals = true;
        index++;
      }
    }
    builder.reportTruncated(tokens.line(index - 1), "END-DEFINE");
    this.reader.ended = true;
    return index;
  }

  private readEntry(index: number): number {
    const { tokens } = this.reader;
    const level = tokens.integer(index);
    const name = index + 1;
    if (level < 1 || level > DEEPEST_LEVEL || !tokens.isWord(name)) return name;
    if (level === 1) this.fields = undefined;
    if (tokens.keyword(name) === "REDEFINE") {
      this.fields?.redefine(tokens.at(name + 1), level);
      return name + 2;
    }
    if (tokens.keyword(name + 1) === "VIEW") return this.readView(name);
    this.variable = name;
    if (this.fields) {
      const isCounter = tokens.at(name) === "C" && tokens.touchesNext(name) && tokens.isWord(name + 1);
      const field = isCounter ? `C${tokens.at(name + 1)}` : tokens.at(name);
      if (field !== "FILLER" && isName(field)) this.fields.add(field, level);
    } else {
      this.reader.assignments.declarations.push(name);
      if (this.scope === "PARAMETER") this.reader.assignments.add(name, COMPUTED);
    }
    return name + 1;
  }

  private readView(name: number): number {
    const { tokens } = this.reader;
    const file = tokens.skip(name + 2, "OF");
    const view: View = { name: tokens.at(name), file: tokens.at(file), line: tokens.line(file), fields: [] };
    if (!tokens.isWord(file) || !isName(view.name) || !isName(view.file)) return file;
    this.reader.addNamed("file", "VIEW", file);
    this.reader.views.push(view);
    this.fields = new ViewFields(view);
    return file + 1;
  }

  private readParenthesis(open: number): number {
    const { tokens } = this.reader;
    const end = tokens.skipParentheses(open);
    for (let index = open + 1; index < end; index++) {
      if (tokens.is(index, "=") && tokens.keyword(index - 1) === "HE")
        readHelproutine(this.reader, index - 1);
    }
    return end;
  }

  private readInitialValues(index: number): number {
    const { tokens, assignments } = this.reader;
    for (; tokens.isLiteral(index) || tokens.isNumber(index) || tokens.is(index, ","); index++) {
      if (tokens.is(index, ",") || this.variable < 0) continue;
      assignments.add(this.variable, tokens.keyword(index + 1) === "-" ? COMPUTED : index);
    }
    return index;
  }
}

/** Reads from the token after DEFINE DATA to END-DEFINE. */
export function readDefineData(reader: NaturalReader, index: number): number {
  return new DataDefinition(reader).read(index);
}
