import type { Dialect } from "./editing/dialect";
import { dialects } from "./editing/dialects";
import { type Linked, linkReferences } from "./link-references";
import { predefinedTypes } from "./predefined-types";
import type { LinkedReference, Scan, ScannedObject } from "./scan";
import { Scanner } from "./scanner";

/** Sources by `NAME,TYPE`, for tests. */
export type Library = Record<string, string>;

export interface LinkedSource extends Linked {
  /** The object and everything that the linker was given for it. */
  read: ScannedObject[];
}

const scanner = new Scanner();

export function scanAs(text: string, type: string): Scan {
  return scanner.scan(text, predefinedTypes.get(type));
}

/** Links a source named MAIN, with every scan passed through JSON as a stored one is. */
export function link(text: string, type: string, library: Library = {}): LinkedSource {
  const scanned = new Map<string, ScannedObject>();
  function load(name: string, code: string, source: string): ScannedObject {
    const key = `${name},${code}`;
    const object = scanned.get(key) ?? {
      name,
      type: code,
      scan: JSON.parse(JSON.stringify(scanAs(source, code))) as Scan,
    };
    scanned.set(key, object);
    return object;
  }
  const sources: Library = { ...library, [`MAIN,${type}`]: text };
  const linked = linkReferences(
    load("MAIN", type, text),
    ({ name, types }) => {
      const code = types.find((each) => `${name},${each}` in sources);
      return code === undefined ? undefined : load(name, code, sources[`${name},${code}`] ?? "");
    },
    predefinedTypes,
  );
  return { ...linked, read: [...scanned.values()] };
}

/** `CALLNAT NAME`, with `?` before a dynamic name, `~` before a tentative one, and then the use. */
export function describeReference({ method, name, use, dynamic, tentative }: LinkedReference): string {
  return `${method} ${dynamic ? "?" : tentative ? "~" : ""}${name}${use ? ` ${use}` : ""}`;
}

export function referencesOf(text: string, type: string, library: Library = {}): string[] {
  return link(text, type, library).references.map(describeReference);
}

/** Fixed-format COBOL, from lines that start at the indicator column. */
export function cobolCards(...lines: string[]): string {
  return lines.map((line) => `      ${line}`).join("\n");
}

/** An assembler line with the continuation mark in column 72. */
export function continued(line: string): string {
  return `${line.padEnd(71)}X`;
}

export function dialectNamed(name: string): Dialect | undefined {
  return dialects.find((dialect) => dialect.name === name);
}
