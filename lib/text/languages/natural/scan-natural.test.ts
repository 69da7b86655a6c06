import { describe, expect, it } from "vitest";
import { describeReference, link, referencesOf, scanAs } from "../library.fixture";

describe("Natural statements", () => {
  it.each<[string, string, ...string[]]>([
    ["a target takes either quote", `CALLNAT 'ONE' #A CALLNAT "two"`, "CALLNAT ONE", "CALLNAT TWO"],
    ["a target may stand lines after its keyword", "CALLNAT /* why\n* more\n\n  'LATE'", "CALLNAT LATE"],
    [
      "a comment yields nothing",
      "* CALLNAT 'A'\n** FETCH 'B'\n/* RUN 'C'\nIGNORE /* CALL 'D'\n  * PERFORM E",
    ],
    ["a literal yields nothing", "WRITE 'CALLNAT ''A''' \"PERFORM B\""],
    ["a slash and a star in a literal are no comment", "WRITE '/*' CALLNAT 'AFTER'", "CALLNAT AFTER"],
    [
      "an unbounded array is no comment",
      "DEFINE DATA LOCAL 1 #A (A8/*) LOCAL USING L1 END-DEFINE",
      "LOCAL USING L1",
    ],
    ["a line that starts with a system variable is code", "*ERROR-NR := 0017", "*ERROR-NR 17"],
    ["a line number may be glued on", "0010CALLNAT 'ONE'\n0020* FETCH 'TWO'", "CALLNAT ONE"],
    [
      "FETCH keeps its variant",
      "FETCH 'A' FETCH RETURN 'B' FETCH REPEAT 'C'",
      "FETCH A",
      "FETCH RETURN B",
      "FETCH REPEAT C",
    ],
    [
      "RUN and CALL are calls",
      "RUN 'A' CALL 'B' CALL INTERFACE4 'C' CALL FILE 'D' #X",
      "RUN A",
      "CALL B",
      "CALL C",
      "CALL FILE D",
    ],
    ["a number is no program", "RUN 6"],
    [
      "a stacked command is a call",
      "STACK TOP COMMAND 'NEXT 12' STACK COMMAND 'EX LAST1'",
      "STACK COMMAND NEXT",
      "STACK COMMAND LAST1",
    ],
    [
      "stacked data and system commands are not",
      "STACK TOP DATA 'A' STACK COMMAND 'LOGON B' STACK COMMAND 'RENUM'",
    ],
    ["a key's command may be a program", "SET KEY PF1='MENU' NAMED 'Menu' PF2='%N' PF3=PGM", "SET KEY ~MENU"],
    ["the error transaction is a call", "MOVE 'ONERR' TO *ERROR-TA", "*ERROR-TA ONERR"],
    [
      "a function call is found by its brackets",
      "#A := F#NET(<#B, tax(<1>)>)",
      "FUNCTION F#NET",
      "FUNCTION TAX",
    ],
    ["an external subroutine is performed", "PERFORM CHECK-READ/WRITE #A", "PERFORM CHECK-READ/WRITE"],
    [
      "an inline subroutine is no reference",
      "PERFORM A PERFORM B DEFINE SUBROUTINE A END-SUBROUTINE DEFINE B RETURN",
    ],
    ["break processing is no subroutine", "PERFORM BREAK PROCESSING"],
    [
      "maps are read and written",
      "INPUT USING MAP 'A' INPUT MAP 'B&' WRITE USING FORM 'C'",
      "INPUT USING MAP A",
      "INPUT USING MAP B&",
      "WRITE USING FORM C",
    ],
    ["a helproutine is a session parameter", "INPUT #A (AD=M HE='HELP1',#A)", "HE HELP1"],
    [
      "a helproutine may be declared with its field",
      "DEFINE DATA LOCAL 1 #A (A1) (HE='HELP2') END-DEFINE",
      "HE HELP2",
    ],
    [
      "a page names its adapter, and its update is not the database's",
      "READ CARS PROCESS PAGE USING 'PAGE1' PROCESS PAGE UPDATE FULL",
      "PROCESS PAGE USING PAGE1",
      "READ CARS read",
    ],
    [
      "dialogs, events, classes and methods are named",
      "OPEN DIALOG 'D' #P SEND EVENT 'E' TO #D CREATE OBJECT #O OF CLASS 'C' SEND 'M' TO #O",
      "OPEN DIALOG D",
      "SEND EVENT E",
      "CREATE OBJECT C",
      "SEND METHOD M",
    ],
    ["a bitmap is a resource", "#B.BITMAP-FILE-NAME := 'logo.bmp'", "BITMAP-FILE-NAME LOGO.BMP"],
    [
      "data areas keep their scope",
      "DEFINE DATA GLOBAL USING G1 WITH B PARAMETER USING A1 LOCAL USING L1 END-DEFINE",
      "GLOBAL USING G1",
      "PARAMETER USING A1",
      "LOCAL USING L1",
    ],
    [
      "work files keep their use",
      "READ WORK FILE 01 #A WRITE WORK 2 #A CLOSE WORK 2",
      "READ WORK FILE 1 read",
      "WRITE WORK FILE 2 write",
      "CLOSE WORK FILE 2 close",
    ],
    [
      "printers are named or numbered",
      "DEFINE PRINTER (LIST=1) WRITE (LIST) #A DISPLAY (2) #A WRITE (0) #A WRITE (AL=5) #A",
      "DEFINE PRINTER LIST",
      "WRITE LIST",
      "DISPLAY 2",
    ],
    [
      "messages are the application's or the system's",
      "REINPUT *0012 MARK *#A REINPUT WITH TEXT *-82 INPUT WITH TEXT *7 #A INPUT *USER",
      "REINPUT 12",
      "REINPUT NAT0082",
      "INPUT 7",
    ],
    [
      "retained sets are built, used and released",
      "FIND NUMBER CARS WITH 'OLD' AND MAKE = 'A' OR = 'B' RETAIN AS 'NEW' RELEASE SET 'OLD'",
      "FIND OLD read",
      "RETAIN AS NEW build",
      "RELEASE SET OLD release",
      "FIND NUMBER CARS read",
      "FIND NUMBER CARS.MAKE search",
    ],
  ])("%s", (_, source, ...expected) => {
    expect(referencesOf(`${source}\nEND`, "P")).toEqual(expected);
  });

  it("gives each reference the physical line of its name", () => {
    const source = "* >Natural Source Header 000000\n* <Natural Source Header\n0100CALLNAT\n0110 'A'\nEND";
    expect(scanAs(source, "P").references).toEqual([{ kind: "call", method: "CALLNAT", name: "A", line: 4 }]);
  });
});

describe("a variable target", () => {
  const declared = (rest: string) => `DEFINE DATA LOCAL 1 #P (A8) ${rest}\nCALLNAT #P\nEND`;

  it.each<[string, string, ...string[]]>([
    ["follows a constant", "CONST <'ONE'> END-DEFINE", "CALLNAT ONE"],
    [
      "follows every initial value of an array",
      "INIT <'ONE', 'TWO'> END-DEFINE",
      "CALLNAT ONE",
      "CALLNAT TWO",
    ],
    ["follows assignments", "END-DEFINE #P := 'ONE' MOVE 'TWO' TO #P RESET #P", "CALLNAT ONE", "CALLNAT TWO"],
    ["follows another variable", "1 #C (A8) CONST <'ONE'> END-DEFINE ASSIGN #P = #C", "CALLNAT ONE"],
    ["stays dynamic without a value", "END-DEFINE", "CALLNAT ?#P"],
    [
      "stays dynamic too if it is also put together",
      "INIT <'ONE'> END-DEFINE COMPRESS 'A' #N INTO #P",
      "CALLNAT ONE",
      "CALLNAT ?#P",
    ],
    [
      "stays dynamic too if it is also typed in",
      "INIT <'ONE'> END-DEFINE INPUT #P",
      "CALLNAT ONE",
      "CALLNAT ?#P",
    ],
  ])("%s", (_, rest, ...expected) => {
    expect(referencesOf(declared(rest), "P")).toEqual(expected);
  });
});

describe("files and fields", () => {
  const data = `DEFINE DATA LOCAL
1 CAR VIEW OF CARS 2 MAKE 2 PRICE 2 C*TRIPS 2 OWNER 3 TOWN 2 REDEFINE OWNER 3 #ZIP (A5)
1 VAN VIEW VANS 2 PRICE
END-DEFINE\n`;
  const uses = (kind: string, code: string) =>
    link(`${data}${code}\nEND`, "P")
      .references.filter((reference) => reference.kind === kind && reference.use && reference.use !== "count")
      .map(describeReference);

  it.each<[string, string, ...string[]]>([
    [
      "a view's statement names the DDM",
      "READ (5) MULTI-FETCH OF 9 CAR END-READ GET VAN 1",
      "READ CARS read",
      "GET VANS read",
    ],
    [
      "UPDATE means the innermost loop",
      "READ CAR FIND VAN PRICE = 1 END-FIND UPDATE END-READ",
      "READ CARS read",
      "FIND VANS read",
      "UPDATE CARS update",
    ],
    [
      "DELETE may name a label",
      "R1. READ CAR READ VAN DELETE (R1.)",
      "READ CARS read",
      "READ VANS read",
      "DELETE CARS delete",
    ],
    [
      "UPDATE may name a line number",
      "0500READ CAR\n0510READ VAN\n0520UPDATE (0500)",
      "READ CARS read",
      "READ VANS read",
      "UPDATE CARS update",
    ],
    [
      "UPDATE may name a line that is not numbered",
      "READ CAR\nREAD VAN\nUPDATE (0050)",
      "READ CARS read",
      "READ VANS read",
      "UPDATE CARS update",
    ],
    [
      "LOOP closes the loop it belongs to",
      "READ CAR READ VAN FOR #I 1 2 LOOP LOOP UPDATE",
      "READ CARS read",
      "READ VANS read",
      "UPDATE CARS update",
    ],
    [
      "the DELETE of an EXAMINE is not the database's",
      "READ CAR EXAMINE #A FOR #B AND DELETE END-READ",
      "READ CARS read",
    ],
    ["transaction data is no file", "GET TRANSACTION DATA #A GET SAME END TRANSACTION"],
    [
      "SQL names DDMs",
      "SELECT * INTO VIEW CAR FROM T-A A, T-B END-SELECT INSERT INTO T-C (X) VALUES (1) UPDATE T-D SET X = 1 DELETE FROM T-E",
      "SELECT T-A read",
      "SELECT T-B read",
      "INSERT T-C update",
      "UPDATE T-D update",
      "DELETE T-E delete",
    ],
  ])("%s", (_, code, ...expected) => {
    expect(uses("file", code)).toEqual(expected);
  });

  it.each<[string, string, ...string[]]>([
    [
      "a descriptor is searched even if the view lacks it",
      "READ CAR BY MAKE-MODEL HISTOGRAM VAN FOR AXLES",
      "READ CARS.MAKE-MODEL search",
      "HISTOGRAM VANS.AXLES search",
      "READ CARS.MAKE-MODEL search",
    ],
    ["a qualifier picks the view", "GET VAN 1 WRITE VAN.PRICE", "GET VANS.PRICE read"],
    [
      "a field that is changed and written back is updated",
      "READ CAR ADD 1 TO CAR.PRICE WRITE MAKE UPDATE",
      "READ CARS.MAKE read",
      "UPDATE CARS.PRICE update",
    ],
    ["a field that is not written back is only modified", "MAKE := 'A'", "VIEW CARS.MAKE modify"],
    ["a redefinition stands for its field", "READ CAR MOVE 1 TO #ZIP UPDATE", "UPDATE CARS.OWNER update"],
    [
      "a group stands for its members",
      "READ CAR RESET OWNER UPDATE",
      "UPDATE CARS.OWNER update",
      "UPDATE CARS.TOWN update",
    ],
    ["STORE writes the whole view", "STORE RECORD IN VAN", "STORE VANS.PRICE update"],
  ])("%s", (_, code, ...expected) => {
    expect(new Set(uses("field", code))).toEqual(new Set(expected));
  });

  it("counts the occurrences of a C* field", () => {
    expect(referencesOf(`${data}END`, "P")).toContain("VIEW CARS.TRIPS count");
  });

  it("reads a level that is glued to its line number", () => {
    const source = "0010DEFINE DATA LOCAL\n00201 EMP VIEW STAFF\n00302 NAME\n0040END-DEFINE\n0050END";
    expect(referencesOf(source, "P")).toEqual(["VIEW STAFF", "VIEW STAFF.NAME"]);
  });

  it("takes the fields of a program in reporting mode from the DDM", () => {
    const ddm =
      "DB: 00001 FILE: 00007  - STAFF\nT L DB Name\n  1 AA NAME   A 20\n  1 AB PAY    P 8,0\n  1 AC TOWN   A 20";
    expect(
      referencesOf("FIND STAFF WITH NAME = 'A'\nUPDATE WITH PAY = 1\nLOOP\nEND", "P", { "STAFF,V": ddm }),
    ).toEqual([
      "FIND STAFF read",
      "FIND STAFF.NAME search",
      "FIND STAFF.NAME read",
      "UPDATE STAFF update",
      "UPDATE STAFF.PAY update",
    ]);
  });
});

describe("other object types", () => {
  it.each([
    [
      "S",
      "DEFINE SUBROUTINE OUTER-ONE DEFINE SUBROUTINE INNER END-SUBROUTINE END-SUBROUTINE END",
      "subroutine OUTER-ONE",
    ],
    ["7", "DEFINE FUNCTION F#NET RETURNS (L) END-FUNCTION END", "function F#NET"],
    ["4", "DEFINE CLASS ORDERS END-CLASS END", "class ORDERS"],
    ["V", "DB: 012 FILE: 041  - LONG-FILE-NAME    DEFAULT SEQUENCE:", "file LONG-FILE-NAME"],
  ])("a source of type %s gives its own name", (type, source, expected) => {
    expect(scanAs(source, type).entryPoints.map(({ kind, name }) => `${kind} ${name}`)).toEqual([expected]);
  });

  it("a class names its data area, interface and methods", () => {
    const source =
      "DEFINE CLASS C OBJECT USING L1 INTERFACE USING I1 METHOD M IS SUB1 END-METHOD END-CLASS END";
    expect(referencesOf(source, "4")).toEqual(["OBJECT USING L1", "INTERFACE USING I1", "METHOD SUB1"]);
  });

  it("a map gives its rules, and not the INPUT in its comment", () => {
    const source = `* INPUT USING MAP 'XXXXXXXX'\nINPUT 001T #A\nRULEVAR F00#A\nINCDIC    ;\nRULEVAR F01#A\nINCDIC IS-DATE ;
INCDIC IS-PAID STAFF PAY ;\nINCDIR STAFF PAY ;\nEND`;
    expect(referencesOf(source, "M")).toEqual([
      "INCDIC #A inline",
      "INCDIC IS-DATE free",
      "INCDIC IS-PAID automatic",
      "INCDIR STAFF",
      "INCDIR STAFF.PAY",
    ]);
  });

  it("a text is prose", () => {
    expect(scanAs("Don't CALLNAT 'A'", "T")).toEqual({
      references: [],
      entryPoints: [],
      diagnostics: [],
    });
  });
});
