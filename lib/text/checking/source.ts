import type { ObjectType } from "../formats/object-types";
import type { Target } from "../languages/linking/target-rules";

/** One content of one object. A library gives the same value each time, so it can be the key of a cache. */
export interface Source {
  /** The application, or for a folder the library, in which its names are looked up. */
  application: string;
  name: string;
  type: ObjectType;
  text: string;
}

export interface Place {
  source: Source;
  /** From 1. */
  line: number;
}

/** The sources that a check sees: those of a folder, or of a status before or after an event. */
export interface Library {
  /**
   * What a reference names. `from` is the object that is compiled or run, even if the reference stands in one of its
   * subordinates.
   */
  find(reference: Target, from: Source): Source | undefined;
  /** The jobs and procedures that may name a data set. It may give more than those. */
  jobsNaming(dataSet: string, from: Source): readonly Source[];
}

/** Other objects are compiled or run with its text, and not only with what it takes. */
export function isBroughtIn(type: ObjectType): boolean {
  return (
    type.canBeIncluded === true || type.holds === "table" || type.code === "M" || type.language === "bms"
  );
}

/** Makes `work` run once for each source, such as splitting a copybook into words. */
export function oncePerSource<Result>(work: (source: Source) => Result): (source: Source) => Result {
  const results = new WeakMap<Source, Result>();
  return (source) => {
    if (!results.has(source)) results.set(source, work(source));
    return results.get(source) as Result;
  };
}
