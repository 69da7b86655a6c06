import { splitAssignment } from "./jcl/operands";
import { isJclName, shapeOf, withoutMember } from "./jcl/symbols";
import type { Reference, Scan } from "./scan";
import { hasPlaceholder, isName, isQuoted, leadingName, unqualified } from "./spelling";

// A name that is put together from several sources, as `&HLQ..MASTER` or `'ORD&1&'` is, stands whole in none.
// The source that holds the pattern is indexed under one of these keys, or under `*.MASTER`.
const ANY_NAME = "*";
const ANY_DATA_SET = "*.*";

/** The keys under which the sources that may refer to a name are indexed. For a field, give its file's name. */
export function mentionKeys(name: string): string[] {
  return name.includes(".") ? [name, `*.${unqualified(name)}`, ANY_DATA_SET, ANY_NAME] : [name, ANY_NAME];
}

function keyOfName(name: string): string | undefined {
  if (!hasPlaceholder(name)) return name;
  // A parameter on its own is mentioned by the source that passes it.
  return /^(?:&\d+&|:[^:]+:)$/.test(name) ? undefined : ANY_NAME;
}

function keyOfJclText(text: string): string | undefined {
  const shape = shapeOf(withoutMember(text));
  if (!shape.includes("&")) return isJclName(shape) ? shape : undefined;
  if (shape === "&" || !isJclName(shape.replaceAll("&", "A"))) return undefined;
  if (!shape.includes(".")) return ANY_NAME;
  return unqualified(shape).includes("&") ? ANY_DATA_SET : `*.${unqualified(shape)}`;
}

function keysOfArguments({ kind, arguments: given = [] }: Reference): (string | undefined)[] {
  if (kind === "procedure") return given.map((argument) => keyOfJclText(splitAssignment(argument)[1]));
  if (kind === "copycode") return given.map((argument) => keyOfName(leadingName(argument)));
  // Of REPLACING's pairs, only a literal or what replaces a tag can become a name.
  return given
    .filter(
      (operand, index) => index % 2 === 1 && (isQuoted(operand) || hasPlaceholder(given[index - 1] ?? "")),
    )
    .map((operand) => keyOfName(leadingName(operand)));
}

function keyOfReference({ kind, name, dynamic, template }: Reference): string | undefined {
  if (!dynamic) return name;
  if (!template) return undefined;
  const isJcl = kind === "data-set" || kind === "program" || kind === "procedure" || kind === "include";
  return isJcl ? keyOfJclText(name) : keyOfName(name);
}

/**
 * The keys to index a content under. Whenever linking gives an object a reference that is not dynamic, one of that
 * name's `mentionKeys` is among those of the object or of a subordinate that it is linked with.
 */
export function mentionedNames(scan: Scan): string[] {
  const views = new Set(scan.views?.map((view) => view.name));
  const files = scan.accesses?.filter(
    ({ view, direct }) => direct || !(scan.declaresLocals || views.has(view)),
  );
  const keys = [
    ...scan.references.flatMap((reference) => [keyOfReference(reference), ...keysOfArguments(reference)]),
    ...Object.values(scan.variables ?? {}).flatMap((variable) => variable.values ?? []),
    ...(files ?? []).map(({ view }) => keyOfName(view)),
    ...(scan.symbols ?? []).map(({ value }) => keyOfJclText(value)),
    ...Object.values(scan.procedures ?? {}).flatMap(mentionedNames),
  ];
  return [...new Set(keys)].filter((key): key is string => key !== undefined && isName(key));
}
