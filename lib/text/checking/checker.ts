import type { Target } from "../languages/linking/target-rules";
import type { Fault } from "./fault";
import { languageRules } from "./language-rules";
import type { Inspection, Rules } from "./rules";
import type { Library, Source } from "./source";
import { emptyUnit, type Unit } from "./unit";

/** One look-up, and what it gave. */
export interface Asked {
  reference: Target;
  from: Source;
  found: Source | undefined;
}

export interface Report {
  source: Source;
  faults: Fault[];
  calls: { checked: number; skipped: number };
  /** See `Inspection.affects`. */
  affected: Source[];
  /** With `searched`, all that the report rests on. Each `from` is the source, a job, or was found earlier in the list. */
  asked: Asked[];
  /** By data set, the jobs that may name it. */
  searched: Map<string, readonly Source[]>;
}

interface Reading {
  unit: Unit;
  asked: Asked[];
}

/** A source is read once for each set of subordinates, by whichever checker asks first. */
const readings = { light: new WeakMap<Source, Reading[]>(), whole: new WeakMap<Source, Reading[]>() };
const READINGS_KEPT = 3;

export function rulesOf({ type }: Source): Rules | undefined {
  return type.language && type.holds !== "prose" ? languageRules[type.language] : undefined;
}

/** Reads and checks the sources of one library. */
export class Checker {
  private readonly done = new Map<Source, Reading>();

  constructor(
    private readonly library: Library,
    private readonly isChanged: (source: Source) => boolean = () => false,
  ) {}

  /** As far as the checks need it: see `Rules.lighten`. */
  unitOf(source: Source): Unit {
    return this.readingOf(source).unit;
  }

  /** With all its fields and their uses, for someone who reads the source. */
  wholeUnitOf(source: Source): Unit {
    return this.read(source, "whole").unit;
  }

  check(source: Source): Report {
    const asked: Asked[] = [];
    const consulted = new Set<Source>();
    const unitOf = (other: Source): Unit => {
      const reading = this.readingOf(other);
      if (!consulted.has(other)) for (const each of reading.asked) asked.push(each);
      consulted.add(other);
      return reading.unit;
    };
    const unit = unitOf(source);
    const calls = { checked: 0, skipped: 0 };
    const faults = [...unit.faults];
    const affected = new Set<Source>();
    const searched: Report["searched"] = new Map();
    const inspection: Inspection = {
      find: (reference, from = source) => this.find(reference, from, asked),
      unitOf,
      jobsNaming: (dataSet) => {
        const jobs = searched.get(dataSet) ?? this.library.jobsNaming(dataSet, source);
        searched.set(dataSet, jobs);
        return jobs;
      },
      now: (other) => (this.isChanged(other) ? "now " : ""),
      report: (fault) => void faults.push(fault),
      countCall: () => void calls.checked++,
      skipCall({ line, subject, ifItHad }, reason) {
        calls.skipped++;
        const message = `${source.name} line ${line}: ${subject} is not checked, because ${reason}.`;
        faults.push({ code: "not-checked", line, subject, message, cause: reason, isCall: true, ifItHad });
      },
      affects: (other) => void affected.add(other),
    };
    try {
      rulesOf(source)?.check?.(unit, inspection);
    } catch (error) {
      faults.push(gaveUp(source, error));
    }
    faults.sort((a, b) => a.line - b.line);
    return { source, faults, calls, affected: [...affected], asked, searched };
  }

  private find(reference: Target, from: Source, asked: Asked[]): Source | undefined {
    const found = this.library.find(reference, from);
    asked.push({ reference, from, found });
    return found;
  }

  private readingOf(source: Source): Reading {
    let reading = this.done.get(source);
    if (!reading) this.done.set(source, (reading = this.read(source, "light")));
    return reading;
  }

  private read(source: Source, how: keyof typeof readings): Reading {
    const earlier = readings[how].get(source) ?? [];
    const same = earlier.find(({ asked }) =>
      asked.every(({ reference, found }) => this.library.find(reference, source) === found),
    );
    if (same) return same;
    const asked: Asked[] = [];
    const unit = this.readWhole(source, asked);
    const reading = { unit: how === "whole" ? unit : (rulesOf(source)?.lighten?.(unit) ?? unit), asked };
    readings[how].set(source, [reading, ...earlier].slice(0, READINGS_KEPT));
    return reading;
  }

  private readWhole(source: Source, asked: Asked[]): Unit {
    try {
      return rulesOf(source)?.read(source, (target) => this.find(target, source, asked)) ?? emptyUnit(source);
    } catch (error) {
      return { ...emptyUnit(source), faults: [gaveUp(source, error)] };
    }
  }
}

/** The cause of a `not-checked` that is Paceline's own fault. Tests and the recall tool look for it. */
export const GAVE_UP = "Paceline failed to read the source";

/** One source that a reader cannot cope with must not stop a release, or hide the faults of the others. */
function gaveUp({ name }: Source, error: unknown): Fault {
  const message = `${name} is not checked, because ${GAVE_UP}: ${error instanceof Error ? error.message : String(error)}.`;
  return { code: "not-checked", line: 1, subject: "source", message, cause: GAVE_UP };
}
