import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cobolCards, type Library, link, type LinkedSource, referencesOf, scanAs } from "./library.fixture";
import { mentionedNames, mentionKeys } from "./mentions";

const cases: [string, string, string, Library, string[]][] = [
  [
    "each level of copycode strips one layer of quotes",
    "P",
    `INCLUDE A '''''''ONE'''''''`,
    { "A,C": "INCLUDE B &1&", "B,C": "CALLNAT &1&" },
    ["INCLUDE A", "INCLUDE B", "CALLNAT ONE"],
  ],
  [
    "a parameter may be a subroutine or part of a name",
    "P",
    "INCLUDE A 'DO-IT' '01'",
    { "A,C": "PERFORM &1& FETCH 'ORD&2&'" },
    ["INCLUDE A", "PERFORM DO-IT", "FETCH ORD01"],
  ],
  [
    "a parameter may be a variable with a value",
    "P",
    "DEFINE DATA LOCAL 1 #P (A8) INIT <'ONE'> END-DEFINE INCLUDE A '#P'",
    { "A,C": "CALLNAT &1&" },
    ["INCLUDE A", "CALLNAT ONE"],
  ],
  [
    "a copycode alone has dynamic targets",
    "C",
    "CALLNAT &1& PERFORM &2& PERFORM OWN READ V",
    {},
    ["CALLNAT ?&1&", "PERFORM ?&2&", "PERFORM ~OWN", "READ ?V read"],
  ],
  [
    "a program and its copycode share their subroutines",
    "P",
    "PERFORM A INCLUDE A DEFINE SUBROUTINE B",
    { "A,C": "DEFINE SUBROUTINE A PERFORM B PERFORM C" },
    ["INCLUDE A", "PERFORM C"],
  ],
  [
    "a constant comes from a data area",
    "P",
    "DEFINE DATA LOCAL USING L END-DEFINE CALLNAT #K.#P",
    { "L,L": "DEFINE DATA LOCAL 1 #K 2 #P (A8) CONST <'ONE'> END-DEFINE" },
    ["LOCAL USING L", "CALLNAT ONE", "USING L.#P read"],
  ],
  [
    "a global variable may be set by others",
    "P",
    "DEFINE DATA GLOBAL USING G END-DEFINE #P := 'ONE' FETCH #P",
    { "G,G": "DEFINE DATA GLOBAL 1 #P (A8) END-DEFINE" },
    ["GLOBAL USING G", "FETCH ONE", "FETCH ?#P", "USING G.#P read", "USING G.#P modify"],
  ],
  [
    "a qualifier tells two data areas apart",
    "P",
    "DEFINE DATA LOCAL USING A LOCAL USING B END-DEFINE RESET #B.#X",
    {
      "A,L": "DEFINE DATA LOCAL 1 #A 2 #X (L) END-DEFINE",
      "B,A": "DEFINE DATA PARAMETER 1 #B 2 #X (L) END-DEFINE",
    },
    ["LOCAL USING A", "LOCAL USING B", "USING B.#X modify"],
  ],
  [
    "a view comes from a data area, and its update from a copycode",
    "P",
    "DEFINE DATA LOCAL USING L END-DEFINE\nREAD V\nPAY := 1\nINCLUDE A",
    { "L,L": "DEFINE DATA LOCAL 1 V VIEW OF STAFF 2 PAY END-DEFINE", "A,C": "UPDATE" },
    [
      "LOCAL USING L",
      "VIEW STAFF",
      "READ STAFF read",
      "UPDATE STAFF.PAY update",
      "INCLUDE A",
      "UPDATE STAFF update",
    ],
  ],
  [
    "a view of a missing data area is not taken for a DDM",
    "P",
    "DEFINE DATA GLOBAL USING G END-DEFINE READ V",
    {},
    ["GLOBAL USING G", "READ ?V read"],
  ],
  [
    "a copybook's VALUE decides a call",
    "3COS",
    cobolCards(" COPY A.", " PROCEDURE DIVISION. CALL PGM."),
    { "A,3CPY": cobolCards(" COPY B."), "B,3CPY": cobolCards(" 01 PGM PIC X(8) VALUE 'ONE'.") },
    ["COPY A", "COPY B", "CALL ONE"],
  ],
  [
    "a program's VALUE decides a copybook's call",
    "3COS",
    cobolCards(" 01 PGM PIC X(8) VALUE 'ONE'.", " PROCEDURE DIVISION. COPY A."),
    { "A,3CPY": cobolCards(" CALL PGM.") },
    ["COPY A", "CALL ONE"],
  ],
  [
    "REPLACING changes literals and words",
    "3COS",
    cobolCards(" COPY A REPLACING 'OLD' BY 'NEW'", " ==PGM== BY =='TWO'==."),
    { "A,3CPY": cobolCards(" CALL 'OLD' CALL PGM.") },
    ["COPY A", "CALL NEW", "CALL TWO"],
  ],
  [
    "REPLACING renames the variable that holds a target",
    "3COS",
    cobolCards(
      " COPY A REPLACING ==:T:== BY ==WS== LEADING ==X== BY ==Y==.",
      " PROCEDURE DIVISION. CALL WS-PGM CALL Y-PGM.",
    ),
    { "A,3CPY": cobolCards(" 01 :T:-PGM PIC X(8) VALUE 'ONE'.", " 01 X-PGM PIC X(8) VALUE 'TWO'.") },
    ["COPY A", "CALL ONE", "CALL TWO"],
  ],
  [
    "an include's procedure is internal",
    "3PLI",
    " M: PROC; %INCLUDE A; CALL IN; END;",
    { "A,3INC": " IN: PROC; CALL OUT; END;" },
    ["%INCLUDE A", "CALL OUT"],
  ],
  [
    "a library macro is a reference though it defines itself",
    "3ASM",
    " PAUSE 1",
    { "PAUSE,3MAC": " MACRO\n PAUSE &T\n STIMER WAIT\n PAUSE\n MEND" },
    ["MACRO PAUSE", "MACRO STIMER"],
  ],
  [
    "a copied member's macro is not",
    "3ASM",
    " COPY A\n OWN",
    { "A,3ASM": " MACRO\n OWN\n MEND" },
    ["COPY A"],
  ],
  [
    "a procedure takes overrides, defaults and the job's symbols",
    "3JCL",
    "//J JOB\n// INCLUDE MEMBER=S\n// EXEC A,P=TWO,ENV=&ENV",
    {
      "S,3JCL": "// SET ENV=TEST,TOP=ACME",
      "A,3PRC":
        "//A PROC P=ONE,IN=&H..IN,H=&TOP..&ENV,ENV=PROD\n// EXEC PGM=&P\n//I DD DSN=&IN(0),DISP=SHR\n//O DD DSN=&H..&P",
    },
    ["INCLUDE S", "EXEC PROC A", "EXEC PGM TWO", "DD ACME.TEST.IN read", "DD ACME.TEST.TWO update"],
  ],
  [
    "a job is not the procedure that it is named after",
    "3JCL",
    "//MAIN JOB\n// EXEC MAIN",
    {},
    ["EXEC PROC MAIN"],
  ],
];

function unmentioned({ references, read }: LinkedSource): string[] {
  const keys = new Set(read.flatMap(({ scan }) => mentionedNames(scan)));
  return references
    .filter(({ dynamic }) => !dynamic)
    .map(({ kind, name }) =>
      kind === "field" || kind === "variable" ? name.slice(0, name.lastIndexOf(".")) : name,
    )
    .filter((name) => !mentionKeys(name).some((key) => keys.has(key)));
}

describe("linking", () => {
  it.each(cases)("%s", (_, type, source, library, expected) => {
    expect(referencesOf(source, type, library)).toEqual(expected);
    expect(link(source, type, library).diagnostics).toEqual([]);
  });

  it("gives the route, and the object's own line", () => {
    const { references } = link("\n\nINCLUDE A", "P", { "A,C": "\nINCLUDE B", "B,C": "FETCH 'X'" });
    expect(references.at(-1)).toEqual({ kind: "call", method: "FETCH", name: "X", line: 3, via: ["A", "B"] });
  });

  it("reads no object that is only called", () => {
    const { read } = link("CALLNAT 'A' INPUT MAP 'B' INCLUDE C", "P", {
      "A,N": "END",
      "B,M": "END",
      "C,C": "",
    });
    expect(read.map(({ name }) => name)).toEqual(["MAIN", "C"]);
  });

  it.each<[string, string, Library]>([
    ["P", "INCLUDE A", { "A,C": "INCLUDE B", "B,C": "INCLUDE A 'X'" }],
    ["3COS", "COPY A.", { "A,3CPY": "COPY B.", "B,3CPY": "COPY A." }],
    ["3JCL", "// EXEC A", { "A,3PRC": "// EXEC B", "B,3PRC": "// EXEC A" }],
  ])("reports a cycle below type %s, and ends", (type, source, library) => {
    expect(link(source, type, library).diagnostics).toEqual([
      { code: "include-cycle", line: 1, message: "A brings itself in: MAIN → A → B → A." },
    ]);
  });

  const levels = (type: string, text: (next: string) => string): Library =>
    Object.fromEntries(
      Array.from({ length: 30 }, (_, level) => [`L${level},${type}`, text(`L${level + 1}`)]),
    );

  it.each<[string, string, Library]>([
    ["P", "INCLUDE L0 'X'", levels("C", (next) => `INCLUDE ${next} '&1&A' INCLUDE ${next} '&1&B'`)],
    ["3JCL", "// EXEC L0", levels("3PRC", (next) => `// EXEC ${next}\n// EXEC ${next}`)],
  ])("reports exponential nesting below type %s, and ends", (type, source, library) => {
    expect(link(source, type, library).diagnostics).toMatchObject([{ code: "nesting-limit" }]);
  });
});

describe("mentions", () => {
  it.each(cases)("cover the case where %s", (_, type, source, library) => {
    expect(unmentioned(link(source, type, library))).toEqual([]);
  });

  it("leave out variables, views and prose", () => {
    const source = `DEFINE DATA LOCAL 1 V VIEW STAFF 2 PAY 1 #T (A9) INIT <'HELLO'> 1 #P (A8) INIT <'ONE'> END-DEFINE
READ V WRITE 'TEXT' #T CALLNAT #P END`;
    expect(mentionedNames(scanAs(source, "P"))).toEqual(["STAFF", "ONE"]);
  });

  const operands = [
    "'ONE'",
    "'''TWO'''",
    "&1&",
    "'&1&'",
    "'X&2&'",
    "#P",
    "'#P'",
    "V",
    "&2&-V",
    "07",
    "'07'",
    "A",
    "B",
  ];
  const symbols = ["ONE", "A.B", "&P", "&Q", "&P..X", "&P&Q", "Y.&Q", "&P(&Q)", "A.B(M)", "A", "B"];

  it.each<[string, string, string[], string[]]>([
    [
      "P",
      "C",
      [
        "INCLUDE A @ @",
        "INCLUDE B @ @",
        "CALLNAT @",
        "PERFORM @",
        "#P := @",
        "READ @ BY K",
        "UPDATE",
        "REINPUT *@",
        "WRITE WORK @",
      ],
      operands,
    ],
    [
      "3COS",
      "3CPY",
      [
        "COPY A REPLACING ==@== BY ==@==.",
        "COPY B.",
        "CALL @.",
        "01 P VALUE @.",
        "MOVE @ TO P.",
        "EXEC SQL DELETE FROM @ END-EXEC.",
      ],
      ["'ONE'", "'TWO'", "P", ":T:", ":T:X", "':T:Y'"],
    ],
    [
      "3JCL",
      "3PRC",
      [
        "// EXEC A,P=@",
        "// EXEC @,Q=@",
        "// INCLUDE MEMBER=B",
        "// SET P=@",
        "// SET Q=@",
        "// EXEC PGM=@",
        "//D DD DSN=@",
      ],
      symbols,
    ],
  ])(
    "cover whatever generated sources of type %s are linked to",
    (type, subordinate, statements, fillers) => {
      const filler = fc.constantFrom(...fillers);
      const statement = fc
        .tuple(fc.constantFrom(...statements), filler, filler)
        .map(([text, first, second]) => text.replace("@", () => first).replace("@", () => second));
      const source = fc.array(statement, { minLength: 2, maxLength: 7 }).map((lines) => lines.join("\n"));
      fc.assert(
        fc.property(source, source, source, (main, a, b) => {
          expect(unmentioned(link(main, type, { [`A,${subordinate}`]: a, [`B,${subordinate}`]: b }))).toEqual(
            [],
          );
        }),
        { seed: 3, numRuns: 1000 },
      );
    },
  );
});
