import { describe, expect, it } from "vitest";
import { continued, referencesOf, scanAs } from "../library.fixture";

const secondLine = (text: string) => `\n${" ".repeat(15)}${text}`;

describe("assembler", () => {
  it.each<[string, string, ...string[]]>([
    ["instructions are no macros", " STM 14,12,12(13)\nL1 JNE L1\n cgijnh 1,2,L1\n USING *,15\n BNZR 14"],
    ["any other operation is one", "HERE SAVEALL 1", "MACRO SAVEALL"],
    ["a macro of the source's own is not", " MACRO\n&L OWN &A\n INNER\n MEND\n OWN 1", "MACRO INNER"],
    ["comments, remarks and literals yield nothing", "* COPY A\n.* COPY B\n L 1,X see =V(C)\n DC C'V(D) E'"],
    ["a member is copied", " COPY REGS remark", "COPY REGS"],
    [
      "a V-type constant is a call",
      " MVC A(L'B),=V(ONE) it's so\n DC A(X),V(TWO,MAIN)\n L 1,SAV(2)",
      "V-CON ONE",
      "V-CON TWO",
    ],
    [
      "CALL names a program or a register",
      " CALL ONE,(A,B),VL\n CALL (15)",
      "MACRO CALL",
      "CALL ONE",
      "CALL ?(15)",
    ],
    [
      "an operand may stand on a continuation line",
      continued(" LINK PARAM=(A), remark") + secondLine("EP=ONE"),
      "MACRO LINK",
      "LINK ONE",
    ],
    ["CICS is embedded", continued(" EXEC CICS LINK") + secondLine("PROGRAM('ONE')"), "LINK ONE"],
    ["Predict's preprocessor records a call", " EXEC ADABAS CALL ONE", "ADABAS CALL ONE"],
  ])("%s", (_, text, ...expected) => {
    const source = `MAIN CSECT\n${text}\n END`;
    expect(referencesOf(source, "3ASM")).toEqual(expected);
    expect(scanAs(source, "3ASM").diagnostics).toEqual([]);
  });

  it("gives sections and entries as entry points", () => {
    const { entryPoints } = scanAs("A START 0\n ENTRY B,C\nD DSECT\n END", "3ASM");
    expect(entryPoints.map(({ name }) => name)).toEqual(["A", "B", "C"]);
  });
});
