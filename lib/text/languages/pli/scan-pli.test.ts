import { describe, expect, it } from "vitest";
import { referencesOf, scanAs } from "../library.fixture";

describe("PL/I", () => {
  it.each<[string, string, ...string[]]>([
    [
      "an include is the member, not its library",
      "%INCLUDE A, LIB (B); %INCLUDE\n C;",
      "%INCLUDE A",
      "%INCLUDE B",
      "%INCLUDE C",
    ],
    [
      "comments and literals span lines",
      "/* it's\n CALL A; */ X = 'so\n CALL B;'; // CALL C;\n CALL D;",
      "CALL D",
    ],
    ["an internal procedure is no reference", "CALL IN; CALL OUT(1); IN: PROC; END IN;", "CALL OUT"],
    [
      "a declared entry is called as a function",
      "DCL (F, UNUSED) ENTRY(FIXED, CHAR(1)); X = F(1);",
      "FUNCTION F",
    ],
    [
      "an entry may have another name outside",
      "DCL LONG_NAME ENTRY EXT('SHORT'); CALL LONG_NAME;",
      "CALL SHORT",
    ],
    ["an entry variable is dynamic", "DCL V ENTRY VARIABLE; CALL V;", "CALL ?V"],
    ["CICS follows an initial value", "DCL P CHAR(8) INIT('ONE'); EXEC CICS LINK PROGRAM(P);", "LINK ONE"],
    [
      "SQL ends at the semicolon",
      "EXEC SQL INCLUDE SQLCA; EXEC SQL SELECT A INTO :S.B FROM T;",
      "SQL INCLUDE SQLCA",
      "SELECT T read",
      "SELECT T.A read",
    ],
    [
      "files keep their use",
      "READ FILE(A) INTO(R); PUT SKIP(2) FILE(B) LIST(R);",
      "READ A read",
      "PUT B update",
    ],
    ["a sequence number is no code", `\n${" CALL".padEnd(72)}ABC00010\n ONE;`, "CALL ONE"],
  ])("%s", (_, text, ...expected) => {
    const source = `*PROCESS SOURCE;\n MAIN: PROC OPTIONS(MAIN);\n ${text}\n END MAIN;`;
    expect(referencesOf(source, "3PLI")).toEqual(expected);
    expect(scanAs(source, "3PLI").diagnostics).toEqual([]);
  });

  it("gives a package's outer procedures and their entries as entry points", () => {
    const source =
      " P: PACKAGE; A: PROC; IF X THEN DO; END; IN: PROC; END; SIDE: ENTRY; END A; B: PROC; END; END P;";
    expect(scanAs(source, "3PLI").entryPoints.map(({ name }) => name)).toEqual(["A", "SIDE", "B"]);
  });
});
