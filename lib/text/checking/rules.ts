import type { Target } from "../languages/linking/target-rules";
import type { Declaration } from "./declaration";
import type { Fault } from "./fault";
import type { Source } from "./source";
import type { Unit } from "./unit";

/** Finds a subordinate of the object that is being read. */
export type FindSubordinate = (reference: Target) => Source | undefined;

/** What a rule may ask while it checks one object, and where it says what it found. */
export interface Inspection {
  /** What a reference names, seen from the checked object or from `from`. */
  find(reference: Target, from?: Source): Source | undefined;
  unitOf(source: Source): Unit;
  jobsNaming(dataSet: string): readonly Source[];
  /** "now " if the source is part of the change that is being checked, and else empty: `${name} ${now(source)}takes`. */
  now(source: Source): string;
  report(fault: Fault): void;
  /** Counts one call, or one step of a job, that was held against its target. */
  countCall(): void;
  /** Counts one that was not, and reports it as `not-checked`. `reason` ends a sentence: "FEE-N was not found". */
  skipCall(call: Pick<Fault, "line" | "subject" | "ifItHad">, reason: string): void;
  /** Another object whose faults depend on this one, although it does not refer to it: a job that reads what this writes. */
  affects(source: Source): void;
}

/** How one language is read and checked. Neither function may throw or hang on any text. */
export interface Rules<Own extends Unit = Unit> {
  /** Any of the language's types. A copycode or copybook that is read alone declares what it can, and has no faults. */
  read(source: Source, find: FindSubordinate): Own;
  /** The unit without what no check reads. Units are kept for their callers, and a program's fields are most of their size. */
  lighten?(unit: Own): Own;
  /** Holds a unit against what it calls and runs. Its own faults are reported for it. */
  check?(unit: Own, inspection: Inspection): void;
  /** A field's format as the language writes it, where that is not Natural's `P7.2`. */
  formatOf?(declaration: Declaration): string;
}
