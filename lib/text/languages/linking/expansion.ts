import type { ObjectType } from "@/lib/text/formats/object-types";
import { languageOf } from "../languages";
import type { Diagnostic, Lookup, Reference, ReferenceKind, Scan, ScannedObject } from "../scan";
import { lookupOf } from "../targets";
import { type Part, placeOf } from "./part";
import { Replacing } from "./substitution";
import type { Target } from "./target-rules";

export type Find = (lookup: Lookup) => ScannedObject | undefined;

const DEEPEST_NESTING = 32;
/** Counted in references and names read from subordinates, with a charge for each time one is brought in. */
const WORK_LIMIT = 400_000;
const WORK_PER_PART = 50;

const subordinateKinds = new Set<ReferenceKind>([
  "copycode",
  "data-area",
  "copybook",
  "include",
  "macro",
  "procedure",
]);

function sizeOf(scan: Scan): number {
  const lists = [scan.references, scan.accesses, scan.symbols, scan.declares, scan.routines];
  const records = [scan.variables, scan.reads, scan.modifies].map((record) => Object.keys(record ?? {}));
  const fields = scan.views?.map((view) => view.fields) ?? [];
  return [...lists, ...records, ...fields].reduce((size, list) => size + (list?.length ?? 0), WORK_PER_PART);
}

/** Walks an object and everything that is compiled or run as part of it. */
export class Expansion {
  readonly parts: Part[] = [];
  readonly references: (Reference & { via: string[] })[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** Some data area or copycode was not found, so a name that nothing declares may be declared there. */
  isIncomplete = false;
  private readonly open: Part[] = [];
  private readonly visited = new Set<string>();
  private readonly reported = new Set<string>();
  private work = 0;

  constructor(
    readonly object: ScannedObject,
    readonly find: Find,
    private readonly type: ObjectType,
  ) {
    const substitution = languageOf(type)?.substitution?.(object.scan) ?? new Replacing();
    this.read({ ...object, via: [], line: undefined, substitution });
  }

  /** What a reference names, whichever part it stands in. */
  lookupOf(reference: Target): Lookup | undefined {
    return lookupOf(reference, this.type);
  }

  private read(part: Part): void {
    this.parts.push(part);
    this.open.push(part);
    for (const written of part.scan.references) {
      const reference = part.substitution.resolve(written);
      if (reference.name === "") continue;
      const inStream =
        reference.kind === "procedure" ? this.object.scan.procedures?.[reference.name] : undefined;
      if (inStream) {
        const substitution = part.substitution.enter(reference, inStream);
        this.enter({ ...part, name: `(${reference.name})`, scan: inStream, substitution }, reference, part);
        continue;
      }
      this.references.push({ ...reference, ...placeOf(part, reference.line) });
      if (subordinateKinds.has(reference.kind)) this.follow(reference, part);
    }
    part.substitution.finish?.();
    this.open.pop();
  }

  private follow(reference: Reference, from: Part): void {
    const lookup = this.lookupOf(reference);
    const found = lookup && this.work <= WORK_LIMIT ? this.find(lookup) : undefined;
    if (!found) {
      this.isIncomplete = true;
      return;
    }
    // A job is often named after the procedure that it runs, and is not that procedure.
    const isItself = found.name === this.object.name && found.type === this.object.type;
    if (isItself && reference.kind === "procedure" && found.scan.entryPoints.length === 0) return;
    const substitution = from.substitution.enter(reference, found.scan);
    const { line } = placeOf(from, reference.line);
    this.enter({ ...found, via: [...from.via, found.name], line, substitution }, reference, from);
  }

  private enter(part: Part, reference: Reference, from: Part): void {
    const { line } = placeOf(from, reference.line);
    if (this.open.some(({ name, type }) => name === part.name && type === part.type)) {
      // A macro may call itself, and ends by a condition of its own.
      if (reference.kind === "macro") return;
      const route = [...this.open, part].map(({ name }) => name).join(" → ");
      return this.report("include-cycle", part.name, line, `${reference.name} brings itself in: ${route}.`);
    }
    if (part.substitution.key !== undefined) {
      const identity = `${part.type} ${part.name} ${part.substitution.key}`;
      if (this.visited.has(identity)) return;
      this.visited.add(identity);
    }
    if (this.work <= WORK_LIMIT) this.work += sizeOf(part.scan);
    if (this.open.length <= DEEPEST_NESTING && this.work <= WORK_LIMIT) return this.read(part);
    const message = `Subordinates nest too deeply or too often to follow from ${reference.name} on, so references may be missed.`;
    this.report("nesting-limit", "", line, message);
  }

  private report(code: Diagnostic["code"], subject: string, line: number, message: string): void {
    if (this.reported.has(subject)) return;
    this.reported.add(subject);
    this.diagnostics.push({ code, line, message });
  }
}
