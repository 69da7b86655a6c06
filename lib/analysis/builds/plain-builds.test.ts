import fc from "fast-check";
import { expect, test } from "vitest";
import { findApplication } from "@/lib/estate/applications/find";
import { findReferenceFaults } from "@/lib/analysis/xref/reference-faults";
import { loadHoldings } from "@/lib/estate/objects/holdings";
import { Linker } from "@/lib/analysis/xref/linker";
import { control } from "@/lib/analysis/xref/scope";
import { newApplication } from "@/test/installation";
import { dataArea, ddm, lines, program } from "@/test/natural";
import { buildOf } from "./build";
import { buildPlainly } from "./plain-builds";

const COUNT = 60;
// One name in sixty-one is of no object.
const number = fc.integer({ min: 0, max: COUNT });
const one = (...makers) => fc.tuple(fc.constantFrom(...makers), number).map(([make, n]) => make(n));
const some = (statement, maxLength) => fc.array(statement, { maxLength });

const naturalStatement = one(
  (n) => `INCLUDE C${n}`,
  (n) => `INCLUDE C${n}`,
  (n) => `CALLNAT 'N${n}'`,
  (n) => `CALLNAT 'N${n}'`,
  (n) => `INCLUDE C${n} '''N${n}'''`,
  (n) => `PERFORM JOB-${n % 3}`,
  (n) => `DEFINE SUBROUTINE JOB-${n % 3}\nIGNORE\nEND-SUBROUTINE`,
  (n) => `READ VIEW${n % 2}\nUPDATE\nEND-READ`,
  (n) => (n % 4 === 0 ? "CALLNAT &1&" : "CALLNAT 'USR1009N'"),
);
const cobolStatement = one(
  (n) => `COPY Y${n}.`,
  (n) => `CALL 'B${n}'`,
  (n) => (n % 2 ? "COPY SQLCA." : `COPY Y${n} REPLACING 'B1' BY 'B2'.`),
).map((text) => `           ${text}`);

const sources = {
  "N.NSN": fc
    .tuple(number, some(naturalStatement, 3))
    .map(([n, body]) => program("DEFINE DATA", `LOCAL USING L${n}`, "END-DEFINE", ...body)),
  "C.NSC": some(naturalStatement, 2).map((body) => lines(...body)),
  "L.NSL": number.map((n) => dataArea("LOCAL", `1 VIEW${n % 2} VIEW OF V${n}`, "2 FIELD")),
  "S.NSS": number.map((n) => program(`DEFINE SUBROUTINE JOB-${n % 3}`, "IGNORE", "END-SUBROUTINE")),
  "B.cbl": some(cobolStatement, 3).map((body) =>
    lines("       PROGRAM-ID. ANY.", "       PROCEDURE DIVISION.", ...body),
  ),
  "Y.cpy": some(cobolStatement, 1).map((body) => lines(...body)),
};

test("adding up outlines gives what linking gives, and only for objects without findings", async () => {
  const files = Object.fromEntries(
    Array.from({ length: COUNT }, (_, n) => [`V${n}.NSD`, ddm(`V${n}`, "FIELD")]),
  );
  for (const [pattern, source] of Object.entries(sources)) {
    for (const [n, text] of fc.sample(source, { seed: 7, numRuns: COUNT }).entries())
      files[pattern.replace(".", `${n}.`)] = text;
  }
  const { db } = (await newApplication(files)).runtime;
  const application = await findApplication(db, "SHOP");
  const members = [...(await loadHoldings(db, application, control)).values()].map((held) => ({
    ...held,
    application: "SHOP",
  }));
  const linker = await Linker.inStatus(db, application, control);
  const isSystemObject = (name) => name === "SQLCA" || name.startsWith("USR");

  const { builds, rest } = await buildPlainly(db, linker, members, isSystemObject);
  const linked = await linker.linkAll(members.filter((member) => !rest.includes(member)));
  const sorted = (build) => ({ ...build, needs: build.needs.toSorted(), unbound: build.unbound.toSorted() });
  expect(builds.map(sorted)).toEqual(linked.map(buildOf).map(sorted));
  expect(
    linked.flatMap((object) =>
      findReferenceFaults(object, {
        destination: "",
        isSystemObject,
        requireCallees: false,
        wasAlwaysAbsent: () => true,
      }),
    ),
  ).toEqual([]);
  expect(builds.filter(({ subordinates }) => subordinates.length > 2).length).toBeGreaterThan(5);
  expect(rest.length).toBeGreaterThan(20);
});
