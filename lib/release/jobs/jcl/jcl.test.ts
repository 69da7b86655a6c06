import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "@/lib/text/refusal";
import { submissionValues } from "../parameters";
import type { StepResult } from "@/lib/platform/vocabulary/job-shapes";
import { parseJob, stepRuns } from "./parse-job";
import { readStatements } from "./statements";
import { findParameters, substitute } from "./substitute";

const seeded = { seed: 6, numRuns: 400 };

/** The steps that run, where each program's name says how it ends: RC4, or S0C4 for an abend. */
function ran(body: string, card = ""): string {
  const job = parseJob(`//J JOB ${card}\n${body.replaceAll(/^/gm, "//")}`);
  const results: StepResult[] = [];
  for (const step of job.steps) {
    const end = !stepRuns(job, step, results)
      ? {}
      : step.program.startsWith("RC")
        ? { code: Number(step.program.slice(2)) }
        : { abend: step.program };
    results.push({ name: step.name, program: step.program, code: null, abend: null, ...end });
  }
  return results.flatMap(({ name, code, abend }) => (code !== null || abend ? name : [])).join("");
}

test.each([
  [
    "a true test bypasses the step",
    "A EXEC PGM=RC8\nB EXEC PGM=RC0,COND=(4,LT)\nC EXEC PGM=RC0,COND=(8,LT)",
    "AC",
  ],
  [
    "a bypassed step has no code",
    "A EXEC PGM=RC4\nB EXEC PGM=RC0,COND=(0,NE,A)\nC EXEC PGM=RC0,COND=(0,LE,B)",
    "AC",
  ],
  ["any of several tests will do", "A EXEC PGM=RC4\nB EXEC PGM=RC0,COND=((9,EQ),(4,EQ,A))", "A"],
  [
    "after an abend only EVEN and ONLY run",
    "A EXEC PGM=S0C4\nB EXEC PGM=RC0\nC EXEC PGM=RC4,COND=EVEN\nD EXEC PGM=RC0,COND=ONLY\nE EXEC PGM=RC0,COND=((4,EQ),EVEN)",
    "ACD",
  ],
  ["ONLY needs an abend", "A EXEC PGM=RC0\nB EXEC PGM=RC0,COND=ONLY", "A"],
  [
    "an IF is decided once",
    " IF RC = 0 THEN\nA EXEC PGM=RC8\nB EXEC PGM=RC0\n ELSE it's a remark\nC EXEC PGM=RC0\n ENDIF",
    "AB",
  ],
  [
    "RC is the highest so far",
    "A EXEC PGM=RC8\nB EXEC PGM=RC0\n IF (RC ¬> 4) THEN\nC EXEC PGM=RC0\n ELSE\n IF B.RC EQ 0 &\n  A.RUN THEN\nD EXEC PGM=RC0\n ENDIF\n ENDIF",
    "ABD",
  ],
  [
    "AND and OR go from left to right",
    "A EXEC PGM=RC0\n IF RC = 0 | RC = 1 & RC = 2 THEN\nB EXEC PGM=RC0\n ENDIF",
    "A",
  ],
  [
    "after an abend an IF must name it",
    "A EXEC PGM=S0C4\n IF RC = 0 THEN\nB EXEC PGM=RC0\n ENDIF\n IF ^ABEND THEN\n ELSE\nC EXEC PGM=RC0\n ENDIF\n IF ABENDCC=S0C4 AND B.RUN=FALSE THEN\nD EXEC PGM=RC0\n ENDIF",
    "ACD",
  ],
  ["symbols and lower case", " set p=RC4\na exec pgm=&P.\nb exec pgm=RC0,cond=(4,eq,a)", "A"],
])("%s", (_, body, expected) => expect(ran(body)).toBe(expected));

test("the job's COND ends it, whatever a step says", () => {
  expect(ran("A EXEC PGM=RC4\nB EXEC PGM=RC8\nC EXEC PGM=RC0,COND=EVEN", "X,COND=(4,LT)")).toBe("AB");
});

test.each([
  ["A EXEC PGM=X,COND=(4,XX)", "Line 2 of the JCL: (4,XX) is no test of COND"],
  ["A EXEC PGM=X,COND=(4,LT,LATER)", "no earlier step is called LATER"],
  ["A EXEC PGM=X,COND=(4096,LT)", "a code from 0 to 4095"],
  ["A EXEC PGM=X,", "Line 2 of the JCL: it ends in a comma"],
  [" IF RC = 0 THEN\nA EXEC PGM=X", "Line 2 of the JCL: IF has no ENDIF"],
  [" IF RC 0 THEN", "a comparison is expected"],
  [" INCLUDE MEMBER=X", "does not have the statement INCLUDE"],
  ["A EXEC PGM=X\nK JOB", "Line 3 of the JCL: a second job"],
])("%j is refused", (body, message) => expect(() => ran(body)).toBeRefused("bad-jcl", message));

test("a PARM and in-stream data come back as written, however the cards are cut and numbered", () => {
  const card = fc.stringMatching(/^[ -~]{0,60}$/).filter((line) => !line.startsWith("$$"));
  fc.assert(
    fc.property(
      fc.stringMatching(/^[a-zA-Z ,=()]{0,150}$/),
      fc.array(card),
      fc.boolean(),
      (parm, data, numbered) => {
        const whole = `//S EXEC PGM=X,PARM='${parm}'`;
        const cards = [
          whole.slice(0, 71),
          ...(whole.slice(71).match(/.{1,56}/g) ?? []).map((part) => "//".padEnd(15) + part),
        ];
        const lines = cards.map((line) => (numbered ? `${line.padEnd(72)}00000100` : line.trimEnd()));
        const [step] = parseJob(
          ["//J JOB", ...lines, "//IN DD DATA,", "//* why", "//  DLM=$$", ...data, "$$"].join("\n"),
        ).steps;
        expect([step.parm, step.dds[0].data?.lines]).toEqual([parm, data]);
      },
    ),
    seeded,
  );
});

test("any text is read, or refused with its line", () => {
  const words = [
    "\n//S EXEC PGM=X",
    "\n// IF ",
    " THEN",
    "\n// ELSE",
    "\n// ENDIF",
    "\n//D DD *",
    "\n// ",
    "\n/*",
    ",COND=",
    ",DLM=",
    "\n// SET A=",
    "&A",
    ...["RC", "S.RUN", "4", "LT", "EVEN"],
    ..."(),'=¬| \n",
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words)), (parts) => {
      try {
        expect(parseJob(`//J JOB${parts.join("")}`).steps.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(Refusal);
        expect(error.message).toMatch(/^Line [1-9]\d* of the JCL/);
      }
    }),
    { ...seeded, numRuns: 3000 },
  );
});

test("no value adds a line, a statement or an operand", () => {
  const places = [
    "//@V EXEC PGM=X",
    "//S EXEC PGM=X,PARM=@V,COND=EVEN",
    "//S EXEC PGM=X,PARM='@V',COND=EVEN",
    "//S EXEC PGM=X\n//I DD *\n@V\nLAST",
    "//S EXEC PGM=X\n//I DD DATA,DLM=$$\n@V\nLAST\n$$",
  ];
  const value = fc.array(fc.constantFrom("A", "//", "/*", "$$", "\r\n", "\u0085", " DD ", ..."*,' =()&\n"), {
    maxLength: 4,
  });
  const outline = (jcl: string) =>
    readStatements(jcl).map(({ line, operation, operands, data }) => [
      line,
      operation,
      data?.length,
      operands.replace(/'[^']*'/g, "").split(",").length,
    ]);
  let accepted = 0;
  fc.assert(
    fc.property(fc.constantFrom(...places), value, (place, parts) => {
      const template = { text: `//J JOB\n${place}\n//END EXEC PGM=Y\n`, mark: "@" };
      let jcl: string;
      try {
        jcl = substitute(template, { V: parts.join("") });
      } catch (error) {
        return void expect(error).toBeInstanceOf(Refusal);
      }
      accepted++;
      expect(outline(jcl)).toEqual(outline(template.text));
    }),
    { ...seeded, numRuns: 2000 },
  );
  expect(accepted).toBeGreaterThan(100);
});

test("values keep sequence numbers in place, and stop at column 71", () => {
  const template = {
    text: `${"//D DD DSN=@hlq.@@X(@MEMBER)".padEnd(72)}00000200\nADD,EVENT,E@GEN\n`,
    mark: "@",
  };
  expect([...findParameters(template).keys()]).toEqual(["HLQ", "MEMBER"]);
  expect(substitute(template, { HLQ: "PROD.A", MEMBER: "$" })).toBe(
    `${"//D DD DSN=PROD.A.@X($)".padEnd(72)}00000200\nADD,EVENT,E@GEN\n`,
  );
  expect(() => substitute(template, { HLQ: "A".repeat(55), MEMBER: "M" })).toBeRefused(
    "bad-jcl",
    "past column 71",
  );
  expect(Object.values(submissionValues("J", "U", new Date(2028, 2, 1, 7, 5, 9))).join(" ")).toBe(
    "J U 01.03.28 01/03/28 01March2028 28-03-01 28061 20280301 03-01-28 070509",
  );
});
