import { asColumns, asStored, type Describe } from "./compare-files";
import { type Entry, isFile } from "./entry";
import type { Field } from "./field";

/** An FDT has neither long names nor decimals, so those of a field stay for as long as they fit it. */
function storedAgain(old: Field, read: Field, sameForm: boolean): Field {
  const { name, headers, editMask, format, length, decimals, parts } = old;
  return { ...read, name, headers, editMask, ...(sameForm && { format, length, decimals, parts }) };
}

/** What was read, with all that people wrote about the entry that it replaces and the definition cannot know. */
export function keepDocumentation(old: Entry, read: Entry, describe: Describe): Entry {
  const { abstract, description, keywords, owners, links } = old;
  const kept = {
    abstract: abstract || read.abstract,
    // A generated DDM has the abstract for its comment, and generated cards have the names for their remarks.
    description: description || (read.description === abstract ? "" : read.description),
    keywords,
    owners,
    links,
  };
  if (old.type === "VE" && read.type === "VE")
    return { ...read, ...kept, message: read.message || old.message };
  if (!isFile(old) || !isFile(read)) return { ...read, ...kept };
  const before = new Map(describe(old.fields).map((each) => [each.key, each]));
  const after = new Map(describe(read.fields).map((each) => [each.field, each]));
  const fields = read.fields.map((field): Field => {
    const now = after.get(field);
    const was = before.get(now?.key ?? "");
    if (!was) return field;
    return {
      ...(describe === asStored
        ? storedAgain(
            was.field,
            field,
            ["format", "source fields"].every((fact) => was.facts[fact] === now?.facts[fact]),
          )
        : field),
      remark: (!was.field.name.startsWith(field.remark) && field.remark) || was.field.remark,
      rules: field.rules ? [...new Set([...(was.field.rules ?? []), ...field.rules])] : was.field.rules,
      occurs: field.occurs ?? (field.kind === was.field.kind ? was.field.occurs : undefined),
      ...(was.field.descriptor === "U" &&
        field.descriptor === "D" &&
        describe !== asStored &&
        describe !== asColumns && { descriptor: "U" }),
    };
  });
  return {
    ...read,
    ...kept,
    database: read.database ?? old.database,
    dbid: read.dbid || (old.dbid ?? read.dbid),
    fnr: read.fnr ?? old.fnr,
    ...(old.type === "FIC" && read.type === "FIC" && { dataspace: read.dataspace ?? old.dataspace }),
    fields,
  };
}
