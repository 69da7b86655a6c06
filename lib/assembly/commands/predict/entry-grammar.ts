import { attributesOf } from "@/lib/text/definitions/attributes";
import { type EntryType, entryTypes, fileTypes } from "@/lib/text/definitions/entry";
import { chooseWord, fits, maintainedTypes, offeredBy, retrievedTypes, type Words } from "./object-words";
import { flag, name, oneOf, type Parameter, range, readParameters, type Source, text } from "./parameters";

/** Every command that reads entries takes these. */
export const where = { DICTIONARY: name, STATUS: name };
export interface Where {
  application?: string;
  status?: string;
}
export const whereOf = (given: { DICTIONARY?: string; STATUS?: string }): Where => ({
  application: given.DICTIONARY,
  status: given.STATUS,
});

/** A type or a name that is left out is that of the commands before. */
interface Named {
  type?: EntryType;
  name?: string;
  where: Where;
}
export interface Retrieval extends Omit<Named, "type"> {
  does: "display" | "select" | "retrieve";
  type?: EntryType | "field";
  /** A command to put in the workplan for each entry that is found. */
  plan?: string;
}
export type Maintenance = Named &
  (
    | { does: "add" | "modify"; values: Record<string, unknown> }
    | { does: "purge" }
    | { does: "copy"; to?: string }
    | { does: "link" | "unlink"; otherType: EntryType; other?: string }
  );

function readType<Type>({ cursor }: Source, words: Words<Type>): Type | undefined {
  if (cursor.remaining === 1 && !fits(cursor.firstWord(), words)) return undefined;
  const type = chooseWord(cursor, "a type of entry", words);
  return type === "FIA" && cursor.remaining > 1 && cursor.accept("RELATION") ? ("RE" as Type) : type;
}

export const keywordOf = (key: string): string => key.replace(/\.|(?=[A-Z])/g, "-").toUpperCase();

export const retrieval =
  (does: Retrieval["does"]) =>
  (source: Source): Retrieval => {
    if (does === "retrieve" && source.cursor.remaining === 0) {
      source.cursor.acceptOne(offeredBy(retrievedTypes));
      return { does, where: {} };
    }
    const type = readType(source, retrievedTypes);
    const ID = { ...range, of: type === "field" ? undefined : type };
    const given = readParameters(source, { ID, PLAN: text, ...where }, ["ID"]);
    return { does, type, name: given.ID, plan: given.PLAN, where: whereOf(given) };
  };

const names: Parameter<string[]> = {
  needs: "names",
  read: (given) => (given.toUpperCase() === "NONE" ? [] : (given.toUpperCase().match(/[^\s,]+/g) ?? [])),
};
const number: Parameter<number> = {
  needs: "a number",
  read: (given) => (/^\d{1,9}$/.test(given) ? Number(given) : undefined),
};
const values: Parameter<string[]> = {
  needs: "values",
  read: (given) => given.split(",").map((each) => each.trim()),
};

/** By the entry's own keys. */
function attributeParameters(type: EntryType | undefined): Record<string, Parameter<unknown>> {
  const types = type === "FIA" ? fileTypes : type ? [type] : entryTypes;
  const own = types.flatMap(attributesOf).map(({ key, kind, choices = [] }) => {
    const choice = oneOf(Object.fromEntries(choices.map((each) => [each.toUpperCase(), each])));
    return [key, { text, code: text, number, flag, names, lines: values, choice }[kind]];
  });
  return { abstract: text, description: text, keywords: names, owners: names, ...Object.fromEntries(own) };
}

export const changing =
  (does: "add" | "modify") =>
  (source: Source): Maintenance => {
    const type = readType(source, maintainedTypes);
    const attributes = Object.entries(attributeParameters(type));
    if (does === "add" && type === "FIA")
      attributes.push(["type", oneOf({ ADABAS: "FIA", USERVIEW: "FIU", OTHER: "FIC" })]);
    const given = readParameters(
      source,
      {
        ID: { ...name, of: does === "add" ? undefined : type },
        ...Object.fromEntries(attributes.map(([key, parameter]) => [keywordOf(key), parameter])),
        ...where,
      },
      ["ID"],
    );
    const set = attributes.flatMap(([key]) => {
      const value = (given as Record<string, unknown>)[keywordOf(key)];
      return value === undefined ? [] : [[key, value]];
    });
    return { does, type, name: given.ID, values: Object.fromEntries(set), where: whereOf(given) };
  };

export function readCopy(source: Source): Maintenance {
  const type = readType(source, maintainedTypes);
  const given = readParameters(source, { ID: { ...name, of: type }, "NEW-ID": name, ...where }, [
    "ID",
    "NEW-ID",
  ]);
  return { does: "copy", type, name: given.ID, to: given["NEW-ID"], where: whereOf(given) };
}

export function readPurge(source: Source): Maintenance {
  const type = readType(source, maintainedTypes);
  const given = readParameters(source, { ID: { ...name, of: type }, ...where }, ["ID"]);
  return { does: "purge", type, name: given.ID, where: whereOf(given) };
}

export const linking =
  (does: "link" | "unlink") =>
  (source: Source): Maintenance => {
    const type = chooseWord(source.cursor, "a type of entry", maintainedTypes);
    const otherType = chooseWord(source.cursor, "the type of the other entry", maintainedTypes);
    const parameters = { ID: { ...name, of: type }, OTHER: { ...name, of: otherType }, ...where };
    const given = readParameters(source, parameters, ["ID", "OTHER"]);
    return { does, type, name: given.ID, otherType, other: given.OTHER, where: whereOf(given) };
  };
