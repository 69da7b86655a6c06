import { createHash } from "node:crypto";
import { FILLER, formatAndLength } from "../definitions/field";
import { type TakenField, takenFields } from "./changed-views";
import { rulesOf } from "./checker";
import { type Declaration, everyDeclaration } from "./declaration";
import { meaningOf } from "./meaning";
import { isBroughtIn } from "./source";
import type { Unit } from "./unit";

/** What other objects see of a unit. It survives JSON. */
export interface Face {
  /** A checksum of all that the checks of its users read. While it is the same, they need no new check. */
  checksum: string;
  /** The same for its files and for whom it calls, which jobs follow through any number of calls. Empty without either. */
  files: string;
  entries: { name: string; parameters?: string[] }[];
  /** The lengths of its files' records, and of a copybook's own. */
  records: { name: string; length: number }[];
  /** Those of a subordinate, or within a program's parameters. `path` tells fields of one name apart. */
  fields: { path: string; name: string; format: string; offset: number | null }[];
  taken: TakenField[];
  traits?: string[];
}

/** Where a declaration stands does not matter to its users, and these would lead to the whole source. */
const places = new Set(["at", "line", "parent", "source", "ddm"]);

function checksumOf(value: unknown, text = ""): string {
  const json = JSON.stringify(value, (key, part: unknown) => (places.has(key) ? undefined : part));
  return createHash("sha256").update(json).update(text).digest("base64url").slice(0, 22);
}

/** As the language of the source that declares it writes it. */
export function formatOf(declaration: Declaration): string {
  const { field, dimensions = [], at } = declaration;
  const own = rulesOf(at.source)?.formatOf?.(declaration);
  if (own !== undefined) return own;
  const bounds = dimensions.map(({ from, to }) => `${from ?? "*"}:${to ?? "*"}`).join(",");
  const format = [formatAndLength(field), bounds].filter(Boolean).join("/");
  return `${format || "a group"}${field.descriptor ? ", a descriptor" : ""}`;
}

export function pathOf({ parent, field }: Declaration): string {
  return parent ? `${pathOf(parent)}.${field.name}` : field.name;
}

export function faceOf(unit: Unit): Face {
  const { source, entries, files, calls, data } = unit;
  const isSubordinate = isBroughtIn(source.type);
  const hasBytes = source.type.language !== "natural";
  const callees = hasBytes ? [...new Set(calls.map(({ target }) => target.name))].sort() : [];

  const own = isSubordinate ? data : [];
  const passed = [
    ...new Set(
      entries.flatMap(({ parameters = [] }) => parameters.flatMap(({ declaration }) => declaration ?? [])),
    ),
  ];
  return {
    checksum: checksumOf([source.type.code, entries], isSubordinate ? meaningOf(source) : ""),
    files: files.length + callees.length > 0 ? checksumOf([files, callees]) : "",
    entries: entries.map(({ name, parameters }) => ({
      name,
      parameters: parameters?.map(({ label }) => label),
    })),
    records: [
      ...files.flatMap(({ ddName, record }) => (record ? { name: ddName, length: record.longest } : [])),
      ...own.flatMap(({ field, size, children }) =>
        hasBytes && size !== null && children.length > 0 ? { name: field.name, length: size } : [],
      ),
    ],
    taken: takenFields(unit),
    traits: unit.traits,
    fields: everyDeclaration(hasBytes && !isSubordinate ? passed : own)
      .filter(({ field }) => field.name !== FILLER)
      .map((declaration) => ({
        path: pathOf(declaration),
        name: declaration.field.name,
        format: formatOf(declaration),
        offset: hasBytes ? declaration.offset : null,
      })),
  };
}
