import { expect, it } from "vitest";
import { continued, scanAs } from "../library.fixture";

it("a BMS source gives its map set and maps, whatever its fields say", () => {
  const source = [
    "SET1 DFHMSD TYPE=&SYSPARM",
    "MAP1 DFHMDI SIZE=(24,80)",
    continued("F1 DFHMDF INITIAL='Do not"),
    "               COPY THIS'",
    " COPY FOOTER",
    " DFHMSD TYPE=FINAL",
  ].join("\n");
  expect(scanAs(source, "3BMS")).toEqual({
    references: [{ kind: "copybook", method: "COPY", name: "FOOTER", line: 5 }],
    entryPoints: [
      { name: "SET1", kind: "map-set", line: 1 },
      { name: "MAP1", kind: "map", line: 2 },
    ],
    diagnostics: [],
  });
});
