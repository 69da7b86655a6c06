import type { Dictionary } from "@/lib/dictionary/entries/dictionary";
import { chooseOptions, type Defaults, loadDefaults } from "@/lib/dictionary/generation/generation-defaults";
import type { Database } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { type FileEntry, isFile } from "@/lib/text/definitions/entry";
import type { Generator, Values } from "@/lib/text/definitions/generate/generator";
import { findGenerator } from "@/lib/text/definitions/generate/generators";
import { type HostLanguage, hostLanguages } from "@/lib/text/definitions/preprocess/languages";
import { insertsCode, optionsOf } from "@/lib/text/definitions/preprocess/parameters";
import type { Fault, Run } from "@/lib/text/definitions/preprocess/reports";
import { describeStatement, type Insertion, splice } from "@/lib/text/definitions/preprocess/splice";
import {
  type AdabasStatement,
  copiedMember,
  preprocessorVerbs,
  subjectOf,
} from "@/lib/text/languages/embedded/adabas";
import type { Scan } from "@/lib/text/languages/scan";
import { ScanBuilder } from "@/lib/text/languages/scan-builder";
import { Scanner } from "@/lib/text/languages/scanner";
import { Refusal } from "@/lib/text/refusal";
import { Pointers, readOfType } from "./programs";

const MOST_STATEMENTS = 500;
const MOST_LINES = 500_000;
const LONGEST_MEMBER = 8;

export interface Source {
  text: string;
  /** Without it the source names the member. With *, Adabas Native SQL's statements are left for it. */
  member?: string;
  library?: string;
  /** The text of a saved member. It throws a Refusal where there is none. */
  copy(member: string, file: FileEntry, warn: (message: string) => void): Promise<string>;
}

export interface Preprocessed extends Run {
  /** Null after an error. */
  text: string | null;
  scan: Scan;
  files: FileEntry[];
}

/** Reads each file once, however many statements name it. */
export class Preprocessor {
  private readonly scanner = new Scanner();
  private readonly files = new Map<string, FileEntry>();

  private constructor(
    private readonly dictionary: Dictionary,
    private readonly language: HostLanguage,
    readonly generator: Generator,
    private readonly defaults: Defaults,
    /** Set under "preprocessor force". */
    private readonly documented?: Pointers,
  ) {}

  static async open(
    db: Database,
    dictionary: Dictionary,
    language: HostLanguage,
    set?: string,
  ): Promise<Preprocessor> {
    const generator = findGenerator(language);
    const [usual, defaults] = [await loadDefaults(db, generator), await loadDefaults(db, generator, set)];
    // Choosing another set must be no way round it.
    const forces = usual.values.preprocessorForce || defaults.values.preprocessorForce;
    const documented = forces ? new Pointers((await readOfType(dictionary, "PR")).entries) : undefined;
    return new Preprocessor(dictionary, language, generator, defaults, documented);
  }

  async run(source: Source): Promise<Preprocessed> {
    const { programType, library } = hostLanguages[this.language];
    const builder = new ScanBuilder();
    const scan = this.scanner.scan(source.text, objectType(programType), builder);
    const found = builder.adabasStatements.filter(
      ({ verb }) => source.member !== "*" || preprocessorVerbs.has(verb),
    );
    if (found.length > MOST_STATEMENTS)
      throw new Refusal(
        "invalid",
        "too-large",
        `A program may have ${MOST_STATEMENTS} preprocessor statements, and this has ${found.length}. Split it.`,
      );
    const stated = found.find(({ verb }) => /^PROGRAM(?:-ID)?$/.test(verb));
    const own = scan.entryPoints.find(({ kind }) => kind !== "entry")?.name;
    const member = (source.member !== "*" && source.member) || (stated && subjectOf(stated)) || own || null;
    const faults: Fault[] = [
      ...this.checkMember(source, member).map((message) => ({
        line: null,
        severity: "error" as const,
        message,
      })),
      ...(source.text.trim() === "" ? [] : scan.diagnostics).map(({ code, line, message }): Fault => ({
        line,
        message,
        severity: code === "binary" ? "error" : "warning",
      })),
    ];

    const files = new Set<FileEntry>();
    const insertions: Insertion[] = [];
    let total = 0;
    for (const statement of found) {
      const report = (severity: Fault["severity"], message: string): void =>
        void faults.push({ line: statement.line, severity, message });
      let lines: string[] = [];
      try {
        const options = optionsOf(statement, this.language);
        const file = insertsCode(statement) ? await this.fileFor(statement) : undefined;
        if (file)
          lines = await this.linesFor(statement, file, options, source, (message) =>
            report("warning", message),
          );
        if (file) files.add(file);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        report("error", error.message);
      }
      if ((total += lines.length) > MOST_LINES)
        throw new Refusal(
          "invalid",
          "too-large",
          `More than ${MOST_LINES} lines would be inserted. Use views with fewer fields.`,
        );
      insertions.push({ statement, lines });
    }
    return {
      member,
      library: source.library ?? library,
      statements: insertions.map(({ statement, lines }) => ({
        line: statement.line,
        statement: describeStatement(statement),
        inserted: lines.length,
      })),
      faults: faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)),
      text: faults.some(({ severity }) => severity === "error")
        ? null
        : splice(source.text, this.language, insertions),
      scan,
      files: [...files],
    };
  }

  private checkMember({ text, member: given, library }: Source, member: string | null): string[] {
    if (text.trim() === "") return ["NAT2903 The source is empty."];
    if (!member)
      return given === "*" && !this.documented
        ? []
        : ["NAT2909 The program has no name. Give a member, or add EXEC ADABAS PROGRAM."];
    if (member.length > LONGEST_MEMBER)
      return [
        `A member's name has at most ${LONGEST_MEMBER} characters, and ${member} is longer. Give a shorter one.`,
      ];
    const isDocumented = this.documented?.programs.some(
      (each) =>
        each.member === member &&
        each.language === this.language &&
        each.library &&
        each.library === (library ?? each.library),
    );
    return isDocumented === false
      ? [
          `"Preprocessor force" is on, and no ${hostLanguages[this.language].label} program is documented with the member ${member} and ${library ? `the application ${library}` : "an application"}. Add its entry, or redocument it.`,
        ]
      : [];
  }

  private async fileFor(statement: AdabasStatement): Promise<FileEntry> {
    const name = subjectOf(statement);
    const listed = this.dictionary.require(name, "FIA");
    const file = this.files.get(name) ?? (await this.dictionary.readFiles([listed])).find(isFile);
    if (!file)
      throw new Refusal("not-found", "no-entry", `${name} has just been removed from the dictionary.`);
    this.files.set(name, file);
    return file;
  }

  generate(file: FileEntry, options: Values): ReturnType<Generator["generate"]> {
    return this.generator.generate(file, options, { find: () => undefined });
  }

  private async linesFor(
    statement: AdabasStatement,
    file: FileEntry,
    given: Values,
    { copy }: Source,
    warn: (message: string) => void,
  ): Promise<string[]> {
    if (statement.verb === "COPY")
      return (await copy(copiedMember(statement), file, warn)).replace(/\n+$/, "").split("\n");
    const only: Values = statement.verb === "FORMAT-BUFFER" ? { formatBuffer: true, record: false } : {};
    const { lines, notes } = this.generate(file, {
      ...chooseOptions(this.generator, this.defaults, given),
      ...only,
    });
    notes.forEach((note) => warn(note));
    return lines;
  }
}
