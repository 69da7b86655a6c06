import { inRange, parseRange } from "../names";

/** PAC's ranges, and the Object Handler's * and ? anywhere in a name. */
export function fitsPattern(pattern: string, name: string): boolean {
  if (/[<>]$/.test(pattern)) return inRange(parseRange(pattern), name);
  // By hand, since a regular expression with many stars can take for ever.
  let [at, wanted, star, resume] = [0, 0, -1, 0];
  while (at < name.length) {
    if (pattern[wanted] === "*") [star, resume] = [++wanted, at];
    else if (pattern[wanted] === "?" || pattern[wanted] === name[at]) [at, wanted] = [at + 1, wanted + 1];
    else if (star >= 0) [at, wanted] = [++resume, star];
    else return false;
  }
  return /^\**$/.test(pattern.slice(wanted));
}

/** A range of PAC's that covers all that the pattern does, for an index to look in. */
export function coveringRange(pattern: string): string {
  return /[<>]$/.test(pattern) ? "*" : `${pattern.replace(/[*?<>].*/s, "")}*`;
}
