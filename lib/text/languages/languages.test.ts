import { expect, test } from "vitest";
import { claimFile } from "@/lib/text/formats/object-files";
import { ObjectTypes } from "@/lib/text/formats/object-types";
import { dialects } from "./editing/dialects";
import { languages } from "./languages";
import { predefinedTypes } from "./predefined-types";
import { Scanner } from "./scanner";

const { all } = predefinedTypes;

test.each([
  ["language name", languages.map(({ name }) => name)],
  ["dialect name", dialects.map(({ name }) => name)],
  ["type code", all.map(({ code }) => code)],
  ["extension", all.flatMap(({ extensions }) => extensions)],
  ["folder name", all.flatMap(({ folders }) => folders ?? [])],
])("no %s is claimed twice", (_, names) => {
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
});

test("a language's references name only types that exist", () => {
  const named = languages.flatMap(({ targets = {} }) =>
    Object.values(targets).flatMap((rule) => rule.types ?? []),
  );
  expect(named.filter((code) => !predefinedTypes.find(code))).toEqual([]);
});

test("an added type is known only to those who are given it, and is read as its language", () => {
  const types = new ObjectTypes(all, [
    { code: "3SQB", label: "COBOL with SQL", format: "source", language: "cobol", extensions: ["SQB"] },
  ]);
  for (const path of ["A.sqb", "sqb/A"]) {
    expect(claimFile(path, { types, natural: false })).toMatchObject({ name: "A", type: "3SQB" });
    expect(claimFile(path, { types: predefinedTypes, natural: false })).toHaveProperty("reason");
  }
  const { references } = new Scanner().scan("       CALL 'B'.", types.get("3SQB"));
  expect(references).toMatchObject([{ kind: "call", name: "B" }]);
});
