import { isUtf8 } from "node:buffer";
import type { Caller, OutputOf } from "@/lib/assembly/operations/registry";
import { findObjectType } from "@/lib/platform/vocabulary/installed-types";
import { splitLines } from "@/lib/text/compare/align-lines";
import {
  collateLines,
  type Collation,
  printCollation,
  printReport,
  summarize,
} from "@/lib/text/compare/collation";
import type { Ignorable } from "@/lib/text/compare/ignorable";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import type { Definition, Entity } from "./compare-criteria";
import type { CompareCommand } from "./compare-grammar";
import type { ExtendedCommand } from "./extended-compare-grammar";
import type { Side } from "./selection-words";

/** What a command that reports has to say. */
export interface Printout {
  state: string;
  notes?: string[];
  output?: string[];
  workFile?: string[];
}

type Sides = { before: Side; after: Side };
type Defined = Definition & { lines: string[]; directory: string[] };
type Collated = Collation & { notes: string[]; lists?: Sides; report?: string[] };
type Shown = OutputOf<"compare.objects">["before"];

function describeFile({ object }: Shown): string | null {
  return object && `${object.size} bytes, SHA-256 ${object.hash}`;
}

/** Runs a deck's comparisons, and holds its numbered lists, sequences and collations until the deck ends. */
export class ComparePad {
  private readonly defined = { list: new Map<number, Defined>(), sequence: new Map<number, Defined>() };
  private readonly collations = new Map<number, Collated>();

  constructor(private readonly call: Caller) {}

  async run(command: CompareCommand | ExtendedCommand): Promise<Printout> {
    switch (command.verb) {
      case "compare": {
        const sides = { before: command.before, after: command.after };
        const collation = await this.collateLists(sides);
        const shown = command.expand
          ? await this.differences(sides, [])
          : { notes: collation.notes, output: printCollation(collation, false) };
        return { state: summarize(collation), ...shown };
      }
      case "define-pad":
        return { state: "accepted" };
      case "define":
        return this.define(command.entity, command.number, command.definition);
      case "collate": {
        const [first, second] = [
          this.find(command.entity, command.first),
          this.find(command.entity, command.second),
        ];
        const collation = await this.collate(command.entity, first, second, command.ignore);
        this.collations.set(command.number, collation);
        return { state: summarize(collation), notes: collation.notes };
      }
      case "define-report":
        this.collation(command.number).report = command.lines;
        return { state: "defined" };
      case "print": {
        const { output, notes } = await this.print(command);
        const sent = (destination: (typeof command.to)[number]): string[] | undefined =>
          command.to.includes(destination) ? output : undefined;
        return {
          state: counted(output.length, "line"),
          notes,
          output: sent("display"),
          workFile: sent("work-file"),
        };
      }
      case "save-text": {
        const { library, name, number } = command;
        const lines = command.what === "list" ? this.find("list", number).lines : this.report(number);
        const saved = await this.call("compare.saveReport", {
          library,
          name,
          text: lines.map((line) => `${line}\n`).join(""),
        });
        const notes = saved.replaced
          ? [`"paceline content cat ${saved.replaced}" prints the text that it replaced.`]
          : [];
        return { state: `written to ${saved.path} of ${saved.application} in ${saved.status}`, notes };
      }
    }
  }

  private async define(entity: Entity, number: number, definition: Definition): Promise<Printout> {
    const { side, messages } = definition;
    const single =
      entity === "sequence" || messages ? await this.compareObjects(definition, definition, []) : undefined;
    const { rows, notes } = single ?? (await this.collateLists({ before: side, after: side }));
    const lines = rows.map(({ first }) => first as string);
    this.defined[entity].set(number, { ...definition, lines, directory: single?.directory ?? [] });
    return {
      state: counted(lines.length, messages ? "message" : entity === "list" ? "object" : "line"),
      notes,
    };
  }

  private collate(entity: Entity, first: Defined, second: Defined, ignore: Ignorable[]): Promise<Collated> {
    if (
      first.messages?.numbers !== second.messages?.numbers ||
      first.messages?.longTexts !== second.messages?.longTexts
    )
      throw new Refusal(
        "invalid",
        "messages-unlike",
        "Messages are compared with messages of the same numbers, both short or both long. Define the two alike.",
      );
    return entity === "list" && !first.messages
      ? this.collateLists({ before: first.side, after: second.side })
      : this.compareObjects(first, second, ignore);
  }

  private async collateLists(lists: Sides): Promise<Collated> {
    const { before, after, items, notes } = await this.call("compare.lists", lists);
    const rows = items.map(({ mark, name, note, ...sides }) => {
      const [first = null, second = null] = [sides.before, sides.after].map(
        (held) =>
          held &&
          `${name.padEnd(12)} ${held.type.padEnd(4)} ${held.version === null ? "file" : `version ${held.version}`}`,
      );
      return { mark, first, second: note ? `${second} (${note})` : second };
    });
    return { labels: [before.label, after.label], rows, notes, lists };
  }

  private async compareObjects(
    first: Definition,
    second: Definition,
    ignore: Ignorable[],
  ): Promise<Collated & { directory: string[] }> {
    const { numbers, longTexts } = first.messages ?? {};
    const { before, after, type, mark, entries, notes } = await this.call("compare.objects", {
      before: first.side,
      after: second.side,
      ignore,
      messages: numbers,
      longTexts,
    });
    const rows =
      before.object?.text === null || after.object?.text === null
        ? [{ mark, first: describeFile(before), second: describeFile(after) }]
        : numbers && entries
          ? entries.map(({ mark, key, ...texts }) => ({
              mark,
              first: texts.before === null ? null : `${key} ${texts.before}`,
              second: texts.after === null ? null : `${key} ${texts.after}`,
            }))
          : collateLines(before.object?.text ?? "", after.object?.text ?? "", {
              ignore,
              type: findObjectType(type),
            });
    const labelOf = ({ label, object }: Shown): string => (object ? `${object.name} of ${label}` : label);
    const { object } = before;
    const directory = [
      labelOf(before),
      `type ${object?.type}, ${object?.version ? `version ${object.version}` : "a file"}, ${object?.path}, ${object?.codePage}`,
      describeFile(before) ?? "",
    ];
    return { labels: [labelOf(before), labelOf(after)], rows, notes, directory };
  }

  private async differences(
    sides: Sides,
    ignore: Ignorable[],
  ): Promise<{ output: string[]; notes: string[] }> {
    const { base64, notes } = await this.call("compare.patch", { ...sides, ignore, of: "lists" });
    // A patch has each file's own bytes, and a printout has one code page.
    const output = splitLines(Buffer.from(base64, "base64").toString("latin1")).map((line) => {
      const bytes = Buffer.from(line.replace(/\r$/, ""), "latin1");
      return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
    });
    return { output, notes };
  }

  private async print({
    what,
    number,
    differencesOnly,
    ignore,
  }: Extract<ExtendedCommand, { verb: "print" }>): Promise<{ output: string[]; notes?: string[] }> {
    if (what === "list" || what === "sequence") return { output: this.find(what, number).lines };
    if (what === "directory") return { output: this.find("sequence", number).directory };
    if (what === "report") return { output: this.report(number) };
    const collation = this.collation(number);
    if (what === "collation") return { output: printCollation(collation, differencesOnly) };
    if (!collation.lists)
      throw new Refusal(
        "invalid",
        "collation-not-of-lists",
        `Collation ${number} is not of two lists of objects, which BP needs. Print it with CP.`,
      );
    return this.differences(collation.lists, ignore);
  }

  private find(entity: Entity, number: number): Defined {
    const found = this.defined[entity].get(number);
    if (found) return found;
    throw new Refusal(
      "not-found",
      "side-undefined",
      `There is no ${entity} ${number}. Define it first, with ${entity === "list" ? "LD" : "SD"}.`,
    );
  }

  private collation(number: number): Collated {
    const found = this.collations.get(number);
    if (found) return found;
    throw new Refusal(
      "not-found",
      "no-collation",
      `There is no collation ${number}. Make it first, with LC or SC.`,
    );
  }

  private report(number: number): string[] {
    const collation = this.collation(number);
    if (collation.report) return printReport(collation, collation.report);
    throw new Refusal(
      "not-found",
      "no-report",
      `Collation ${number} has no report. Define it first, with RD.`,
    );
  }
}
