import { describe, expect, it } from "vitest";
import { link, referencesOf, scanAs } from "../library.fixture";

const job = (text: string) => `//J JOB (1),'IT''S ME'\n${text}`;

describe("JCL", () => {
  it.each<[string, string, ...string[]]>([
    [
      "a step runs a program or a procedure",
      "//A EXEC PGM=ONE it's a remark\n// EXEC TWO\n//C EXEC PROC=THREE",
      "EXEC PGM ONE",
      "EXEC PROC TWO",
      "EXEC PROC THREE",
    ],
    ["a comment yields nothing", "//*A EXEC PGM=ONE"],
    [
      "a statement is continued past a comment",
      "//A EXEC REGION=0M, remark\n//* note\n//   PGM=ONE",
      "EXEC PGM ONE",
    ],
    [
      "a literal is continued",
      `${"//A EXEC PARM='A B,PGM=NO".padEnd(71)}\n//             C',PGM=ONE`,
      "EXEC PGM ONE",
    ],
    [
      "a symbol has the value it was last set to",
      "// SET P=ONE\n// EXEC PGM=&P\n// SET P=TWO\n// EXEC PGM=&P.X",
      "EXEC PGM ONE",
      "EXEC PGM TWOX",
    ],
    ["an unknown symbol is dynamic", "// EXEC PGM=&WHAT", "EXEC PGM ?&WHAT"],
    ["a member is included", "// INCLUDE MEMBER=LIBS", "INCLUDE LIBS"],
    [
      "an in-stream procedure runs with its overrides",
      "//P PROC M=ONE\n// EXEC PGM=&M\n// PEND\n// EXEC P\n// EXEC P,M=TWO",
      "EXEC PGM ONE",
      "EXEC PGM TWO",
    ],
    [
      "DD DATA hides statements up to its delimiter",
      "//I DD DATA,DLM=$$\n// EXEC PGM=NO\n/*\n// EXEC PGM=NO\n$$\n// EXEC PGM=ONE",
      "EXEC PGM ONE",
    ],
    ["DD * ends at the next statement", "//I DD *\n RUN PROGRAM(NO)\n// EXEC PGM=ONE", "EXEC PGM ONE"],
    [
      "a data set has the use that its DISP suggests",
      "//A DD DSN=A.IN(M),DISP=SHR\n//B DD DSNAME=A.GDG(+1),DISP=(,CATLG)\n// DD DISP=(MOD,DELETE),DSN=A.OLD",
      "DD A.IN read",
      "DD A.GDG update",
      "DD A.OLD delete",
    ],
    [
      "temporary and dummy data sets are none",
      "//A DD DSN=&&T\n//B DD DSN=*.S.A\n//C DD DSN=NULLFILE\n//D DD DUMMY,DSN=A.B\n// EXEC PGM=*.L.M",
    ],
    [
      "TSO runs the program in its input",
      "// EXEC PGM=IKJEFT01\n//SYSTSIN DD *\n RUN PROGRAM(ONE) PLAN(P)\n RUN -\n  PROG(TWO)\n CALL 'A.B(THREE)'",
      "EXEC PGM IKJEFT01",
      "RUN PROGRAM ONE",
      "RUN PROGRAM TWO",
      "TSO CALL THREE",
    ],
    [
      "IMS runs the program in its PARM",
      "// EXEC PGM=DFSRRC00,PARM='BMP,ONE,PSB'\n// EXEC PGM=DFSRRC00,PARM=(DLI,TWO)",
      "EXEC PGM DFSRRC00",
      "DFSRRC00 PARM ONE",
      "DFSRRC00 PARM TWO",
    ],
    [
      "Natural runs the programs in CMSYNIN",
      "//N.CMSYNIN DD *\nLOGON SALES\nONE 2024\n31.12\nTWO\nFIN\nTHREE",
      "CMSYNIN ONE",
      "CMSYNIN ~TWO",
    ],
    [
      "Natural runs the programs on its stack",
      "// EXEC PGM=NAT,PARM='STACK=(LOGON SALES;ONE;FIN)'",
      "EXEC PGM NAT",
      "STACK ONE",
    ],
  ])("%s", (_, text, ...expected) => {
    expect(referencesOf(job(text), "3JCL")).toEqual(expected);
    expect(scanAs(job(text), "3JCL").diagnostics).toEqual([]);
  });

  it("keeps the library that a job logs on to", () => {
    expect(link(job("//CMSYNIN DD *\nLOGON SALES\nONE"), "3JCL").references).toMatchObject([
      { library: "SALES", line: 4 },
    ]);
  });

  it("gives a cataloged procedure's name, and runs it alone with its defaults", () => {
    const source = "//NIGHT PROC P=ONE,H=\n// EXEC PGM=&P\n//A DD DSN=&H..X";
    expect(scanAs(source, "3JCL").entryPoints).toEqual([{ name: "NIGHT", kind: "procedure", line: 1 }]);
    expect(referencesOf(source, "3PRC")).toEqual(["EXEC PGM ONE", "DD ?&H..X update"]);
  });
});
