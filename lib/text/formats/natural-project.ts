import { XMLParser, XMLValidator } from "fast-xml-parser";
import { normalizeName } from "./names";

/** The steplibs of a NaturalONE project, in search order. A library's own list replaces the project's. */
export interface Steplibs {
  project: string[];
  byLibrary: Map<string, string[]>;
}

/** Reads a `.natural` file, or gives undefined where that is not XML. */
export function parseSteplibs(xml: string): Steplibs | undefined {
  if (XMLValidator.validate(xml) !== true) return undefined;
  let document: unknown;
  try {
    // Without parseTagValue: false, a library called 1E5 would come back as a number.
    document = new XMLParser({ parseTagValue: false }).parse(xml);
  } catch {
    return undefined;
  }
  const byLibrary = new Map<string, string[]>();
  for (const library of elements(document, "LibrarySteplib")) {
    byLibrary.set(
      normalizeName(textOf(library, "LibrarySteplibName")),
      libraryNames(textOf(library, "LibrarySteplibNSV"), textOf(library, "LibrarySteplibExtensions")),
    );
  }
  const project = libraryNames(textOf(document, "SteplibNSV"), textOf(document, "SteplibExtensions"));
  return { project, byLibrary };
}

function elements(node: unknown, tag: string): unknown[] {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) => (key === tag ? child : elements(child, tag)));
}

function textOf(node: unknown, tag: string): string {
  const [text] = elements(node, tag);
  return typeof text === "string" ? text : "";
}

/** Extensions read `2;FIRST[-1,-1];SECOND[10,32];`: a count, then each library with its DBID and FNR. */
function libraryNames(steplib: string, extensions: string): string[] {
  return [steplib, ...extensions.replace(/^\d+(?:;|$)/, "").split(";")]
    .map((entry) => normalizeName(entry.split("[")[0] ?? ""))
    .filter((name) => name !== "");
}

/** Reads a `.paths` file, which is Java properties: `/LIB/SRC/Core=LIB` puts that folder in library LIB. */
export function parseFolderMappings(text: string): { folder: string; library: string }[] {
  return text.split(/\r\n|[\r\n]/).flatMap((line) => {
    const [, key, value] = /^(?![#!])((?:\\.|[^\\=])+)=(.+)$/.exec(line.trim()) ?? [];
    if (key === undefined || value === undefined) return [];
    const folder = unescapeProperty(key.trim()).split(/[/\\]/).filter(Boolean).join("/");
    return [{ folder, library: normalizeName(unescapeProperty(value)) }];
  });
}

function unescapeProperty(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/g, (_, escaped: string) =>
    escaped.length === 1 ? escaped : String.fromCharCode(parseInt(escaped.slice(1), 16)),
  );
}
