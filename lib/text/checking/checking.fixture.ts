import type { Library as Texts } from "../languages/library.fixture";
import { predefinedTypes } from "../languages/predefined-types";
import { Checker, type Report } from "./checker";
import type { Source } from "./source";
import { SourceSet } from "./source-set";
import type { Unit } from "./unit";

function sourcesOf(texts: Texts): Source[] {
  return Object.entries(texts).map(([key, text]) => {
    const [name = "", type = ""] = key.split(",");
    return { application: "APP", name, type: predefinedTypes.get(type), text };
  });
}

/** Checks all of these sources, which are given by `NAME,TYPE`. */
export function checkAll(texts: Texts): Report[] {
  const library = new SourceSet(sourcesOf(texts));
  const checker = new Checker(library);
  return library.sources.map((source) => checker.check(source));
}

/** Each as `code NAME:line`. */
export function faultsOf(texts: Texts): string[] {
  return checkAll(texts).flatMap(({ source, faults }) =>
    faults.map(({ code, line }) => `${code} ${source.name}:${line}`),
  );
}

/** The unit of the first source. */
export function unitOf(texts: Texts): Unit {
  const library = new SourceSet(sourcesOf(texts));
  return new Checker(library).wholeUnitOf(library.sources[0] as Source);
}
