import type { Application } from "@/lib/estate/applications/find";
import { loadScans } from "@/lib/estate/objects/scan-store";
import type { Database } from "@/lib/platform/runtime/database";
import { nextTurn } from "@/lib/platform/runtime/pauser";
import { boundTo, type Need, needOf } from "@/lib/platform/scans/needs";
import { scanKey } from "@/lib/platform/scans/scan-row";
import { installedTypes, objectType } from "@/lib/platform/vocabulary/installed-types";
import { linkReferences } from "@/lib/text/languages/link-references";
import { canBeIncluded } from "@/lib/text/languages/predefined-types";
import type { Diagnostic, LinkedReference, Lookup, Scan, ScannedObject } from "@/lib/text/languages/scan";
import { lookupOf } from "@/lib/text/languages/targets";
import { slices } from "@/lib/text/formats/slices";
import { control, Scope, type ScopeStatus } from "./scope";
import type { Member } from "./shelf";

export interface ResolvedReference extends LinkedReference {
  /** Unset for what is no object, such as a field or a data set, and for a dynamic target. */
  need?: Need;
  /** What the scope has for the need: several for a name with &. */
  targets: Member[];
  /** For a compile-time need, what the object is built with. The scope need not hold it. */
  subordinate?: Member;
}

export interface LinkedObject {
  member: Member;
  references: ResolvedReference[];
  entryPoints: Scan["entryPoints"];
  diagnostics: Diagnostic[];
}

/** The exact versions that an object was built with, which go before whatever a scope has. */
export type BoundVersions = (member: Member) => readonly Member[] | undefined;

export interface LinkOptions {
  bound?: BoundVersions;
  /** Also work out the fields and variables that a Natural object uses. */
  withFields?: boolean;
  /** Give a reference for each line that changes data, and not only for the first. */
  everyChange?: boolean;
  /** Only these references are resolved and given. */
  keep?: (reference: LinkedReference) => boolean;
}

const EMPTY: Scan = { references: [], entryPoints: [], diagnostics: [] };
const CHUNK = 1000;

/** Gives objects their references as they resolve in one scope. It holds the scans of subordinates, and no others. */
export class Linker {
  private readonly subordinateScans = new Map<string, Scan>();

  /** `building` is where a subordinate comes from if `scope` lacks it, or always if `buildsAnew`. */
  constructor(
    private readonly db: Database,
    readonly scope: Scope,
    readonly building: Scope,
    private readonly buildsAnew = false,
  ) {}

  static async inStatus(db: Database, application: Application, status: ScopeStatus): Promise<Linker> {
    const scope = await Scope.open(db, application, status);
    return new Linker(
      db,
      scope,
      status.id === control.id
        ? scope
        : await Scope.open(db, application, { ...control, mentions: status.mentions }, [status]),
    );
  }

  async linkAll(members: readonly Member[], options?: LinkOptions): Promise<LinkedObject[]> {
    const all: LinkedObject[] = [];
    for await (const chunk of this.link(members, options)) all.push(...chunk);
    return all;
  }

  async *link(members: readonly Member[], options: LinkOptions = {}): AsyncGenerator<LinkedObject[]> {
    for (const some of slices(members, CHUNK)) {
      yield await this.linkChunk(some, options);
      await nextTurn();
    }
  }

  async resolve(needs: readonly Need[]): Promise<void> {
    await this.scope.resolve(needs);
    if (this.building === this.scope) return;
    await this.building.resolve(
      needs.filter(
        (need) => need.binding === "compile" && (this.buildsAnew || this.scope.find(need)?.length === 0),
      ),
    );
  }

  /** What a need brings in. Null if nothing does, and undefined if it has not been resolved yet. */
  subordinate(need: Need, bound?: readonly Member[]): Member | null | undefined {
    const exact = boundTo(need, bound);
    if (exact) return exact;
    const here = this.scope.find(need);
    if (!here) return undefined;
    const found =
      need.binding === "compile" && (this.buildsAnew || here.length === 0) ? this.building.find(need) : here;
    return found && (found[0] ?? null);
  }

  private async linkChunk(
    members: readonly Member[],
    { bound, withFields = false, everyChange, keep }: LinkOptions,
  ): Promise<LinkedObject[]> {
    const scans = await loadScans(this.db, members, this.scope.own.unstored);
    const objects = members.map((member) => ({
      member,
      scan: scans.get(scanKey(member)) ?? EMPTY,
      bound: bound?.(member),
    }));
    await this.loadSubordinateScans(objects.flatMap((object) => object.bound ?? []));
    await this.loadAhead(objects.map(({ member, scan }) => ({ ...member, scan })));

    // Only linking shows what a parameter names. An object that asks for something new is linked again.
    const linked = new Map<(typeof objects)[number], ReturnType<typeof linkReferences>>();
    for (
      let waiting = objects;
      waiting.length > 0;
      waiting = waiting.filter((object) => !linked.has(object))
    ) {
      const unknown: Lookup[] = [];
      for (const object of waiting) {
        const before = unknown.length;
        const result = linkReferences(
          { name: object.member.name, type: object.member.type, scan: object.scan },
          (lookup) => {
            const member = this.subordinate(lookup, object.bound);
            const scan = member && this.subordinateScans.get(scanKey(member));
            if (scan === undefined) unknown.push(lookup);
            return member && scan ? { name: member.name, type: member.type, scan } : undefined;
          },
          installedTypes(),
          { withFields, everyChange },
        );
        if (unknown.length === before) linked.set(object, result);
      }
      await this.load(unknown);
    }

    const needs: Need[] = [];
    const results = objects.map((object) => {
      const { references = [], diagnostics = [] } = linked.get(object) ?? {};
      const resolved = (keep ? references.filter(keep) : references) as ResolvedReference[];
      for (const reference of resolved)
        if ((reference.need = needOf(reference, object.member.type))) needs.push(reference.need);
      return {
        member: object.member,
        references: resolved,
        entryPoints: object.scan.entryPoints,
        diagnostics: [...object.scan.diagnostics, ...diagnostics],
      };
    });
    await this.resolve(needs);
    for (const [at, { references }] of results.entries()) {
      for (const reference of references) {
        reference.targets = (reference.need && this.scope.find(reference.need)) ?? [];
        if (reference.need?.binding === "compile")
          reference.subordinate = this.subordinate(reference.need, objects[at]?.bound) ?? undefined;
      }
    }
    return results;
  }

  /** Loads the subordinates that are plain to see, level by level, so that most objects are linked once. */
  private async loadAhead(objects: ScannedObject[]): Promise<void> {
    for (let level = objects; level.length > 0;) {
      const lookups = level.flatMap(({ type, scan }) =>
        scan.references.flatMap((reference) => lookupOf(reference, objectType(type)) ?? []),
      );
      level = await this.load(lookups.filter(({ types }) => types.some(canBeIncluded)));
    }
  }

  private async load(lookups: Lookup[]): Promise<ScannedObject[]> {
    await this.resolve(lookups);
    return this.loadSubordinateScans(lookups.flatMap((lookup) => this.subordinate(lookup) ?? []));
  }

  /** Answers those that were new. */
  private async loadSubordinateScans(members: readonly Member[]): Promise<ScannedObject[]> {
    const fresh = [...new Set(members)].filter((member) => !this.subordinateScans.has(scanKey(member)));
    const scans = await loadScans(this.db, fresh, this.scope.own.unstored);
    return fresh.map((member) => {
      const scan = scans.get(scanKey(member)) ?? EMPTY;
      this.subordinateScans.set(scanKey(member), scan);
      return { ...member, scan };
    });
  }
}
