import { expect, test } from "vitest";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";
import { parseObjectList } from "./object-list";

test.each([
  ["commas and a closing dot", "MAIN,P,3\nORD*,*\n.\n"],
  ["blanks", "  main p 3\r\n\r\nORD*\r\n"],
  ["tabs", "MAIN\tP\t3\nORD*\t*\t\n"],
  ["semicolons, as Excel saves them", "sep=;\nMAIN;P;3\n;;\nORD*;*;\n"],
  ["quoted cells", '"MAIN","P","3"\n"","",""\n"ORD*","*",""\n'],
])("a list with %s gives the same entries", (_, text) => {
  expect(parseObjectList(text, predefinedTypes)).toEqual([
    { name: "MAIN", type: "P", version: 3 },
    { name: "ORD*", type: "*" },
  ]);
});
