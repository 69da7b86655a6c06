import { execFileSync, spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { detectCodePage } from "@/lib/text/formats/code-pages";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";
import { readFiles, scratchFolder } from "@/test/files";
import { judgeFiles, patchFiles as patchInPieces } from "./compare-files";
import { ignorables } from "./ignorable";

const patchFiles = (...given) => {
  const { pieces, ...verdict } = patchInPieces(...given);
  return { ...verdict, patch: Buffer.concat([...pieces]) };
};

const file = (content, path = "A") => {
  const bytes = Buffer.from(content, "latin1");
  return { path, bytes, codePage: detectCodePage(bytes) };
};
const exact = { ignore: [] };
const appliers = [
  ["patch", ["-p1", "--binary", "--fuzz=0", "--silent", "--no-backup-if-mismatch"]],
  ["git", ["apply", "--whitespace=nowarn"]],
];

/** Applies one patch of many pairs with a real program, and answers what each first file has become. */
function applied(program, args, pairs) {
  const folder = scratchFolder(
    Object.fromEntries(pairs.map(([before], at) => [`file ${at}`, Buffer.from(before, "latin1")])),
  );
  const patches = pairs.map(
    ([before, after, ignore = []], at) =>
      patchFiles(file(before, `a/file ${at}`), file(after, `b/file ${at}`), {
        type: predefinedTypes.get("P"),
        ignore,
      }).patch,
  );
  execFileSync(program, args, { cwd: folder, input: Buffer.concat(patches) });
  const files = readFiles(folder);
  return pairs.map((_, at) => files[`file ${at}`]);
}

const textOf = (...pieces) =>
  fc
    .tuple(
      fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 30, size: "max" }),
      fc.constantFrom("", "END", "* a"),
    )
    .map(([lines, last]) => lines.join("") + last);

test.each(appliers)("%s turns the first file into the second, byte for byte", (program, args) => {
  const text = textOf("END\n", "END\n", "END\r\n", "\n", "-- x\n", "++ y\n", "\\ z\n", "WRITE 'gr\xfcn'\n");
  const pairs = fc.sample(fc.tuple(text, text), { seed: 3, numRuns: 150 });
  expect(applied(program, args, pairs)).toEqual(pairs.map(([, after]) => after));
});

test.each(appliers)(
  "after %s, a patch that ignores things leaves nothing else different",
  (program, args) => {
    const text = textOf("END\n", " END\n", "STOP\n", "STOP /* a\n", "* a\n", "* b\n", "\n");
    const pairs = fc.sample(fc.tuple(text, text, fc.subarray([...ignorables], { minLength: 1 })), {
      seed: 4,
      numRuns: 150,
    });
    const results = applied(program, args, pairs);
    expect(
      pairs.filter(
        ([, after, ignore], at) =>
          !judgeFiles(file(results[at]), file(after), { type: predefinedTypes.get("P"), ignore }).equal,
      ),
    ).toEqual([]);
  },
);

test.each([
  ["\xef\xbb\xbfB\nC\n", "\xef\xbb\xbfA\nB\nC\n", "\xef\xbb\xbfA\nB\nC\n"],
  ["\xef\xbb\xbfA\nB\n", "B\n", "\xef\xbb\xbfB\n"],
  ["B\n", "\xef\xbb\xbfA\nB\n", "A\nB\n"],
  ["A\r\n\x1a", "A\r\nB\r\n", "A\r\nB\r\n\x1a"],
  ["A\n", "A\nB\n\x1a", "A\nB\n"],
  ["A\r\nB", "A\r\nB\r\nC", "A\r\nB\r\nC"],
  ["A\r\nC\r\n", "A\nB\nC\n", "A\r\nB\r\nC\r\n"],
])(
  "a patch that ignores things leaves the marks and line ends of %j as they are",
  (before, after, result) => {
    for (const applier of appliers)
      expect(applied(...applier, [[before, after, ["blanks"]]])).toEqual([result]);
  },
);

test("a patch has three lines of context, and says where a last line has no end", () => {
  expect(String(patchFiles(file("1\n2\n3\n4\n5\n"), file("1\n2\n3\n4\nfive", "B"), exact).patch)).toBe(
    "--- A\n+++ B\n@@ -2,4 +2,4 @@\n 2\n 3\n 4\n-5\n+five\n\\ No newline at end of file\n",
  );
});

test("the same text in EBCDIC and in ASCII is equal, with a note", () => {
  const { equal, notes, patch } = patchFiles(file("\xc5\xd5\xc4\x40\xf1\x15"), file("END 1\r\n"), exact);
  expect([equal, patch.length]).toEqual([true, 0]);
  expect(notes).toEqual(["The text is the same, in two code pages: ibm-037 and utf-8."]);
});

test("a change in EBCDIC is shown as text", () => {
  const { patch, notes } = patchFiles(
    file("\xc5\xd5\xc4\x40\xf1\x15"),
    file("\xc5\xd5\xc4\x40\xf2\x15"),
    exact,
  );
  expect(String(patch)).toContain("-END 1\n+END 2\n");
  expect(notes.join()).toContain("UTF-8");
});

test("line ends differ as they do for diff, until something is ignored", () => {
  expect(judgeFiles(file("END\n"), file("END\r\n"), exact)).toMatchObject({
    equal: false,
    notes: [expect.stringContaining("Only line ends")],
  });
  expect(judgeFiles(file("END\n"), file("END\r\n"), { ignore: ["blanks"] }).equal).toBe(true);
});

test("binary files are equal only with the same bytes", () => {
  expect(patchFiles(file("\0\x01\x02"), file("\0\x01\x02"), exact).equal).toBe(true);
  expect(String(patchFiles(file("\0\x01\x02"), file("\0\x01\x03", "B"), exact).patch)).toBe(
    "Binary files A and B differ\n",
  );
});
test("a long patch comes in small pieces, and still applies", () => {
  const numbered = (word) =>
    Array.from({ length: 30_000 }, (_, at) => `${at % 3 ? word : "SAME"} ${at}\n`).join("");
  const pair = [numbered("OLD"), numbered("NEW")];
  const sizes = Array.from(
    patchInPieces(file(pair[0]), file(pair[1]), exact).pieces,
    (piece) => piece.length,
  );
  expect(Math.max(...sizes)).toBeLessThan(101_000);
  expect(applied(...appliers[1], [pair])).toEqual([pair[1]]);
});

test("changes share a hunk exactly where diff lets them", () => {
  const lines = Array.from({ length: 40 }, (_, at) => `${at}\n`);
  const after = lines.map((line, at) => ([0, 7, 15, 16, 39].includes(at) ? `new ${line}` : line)).join("");
  const folder = scratchFolder({ A: lines.join(""), B: after });
  for (const context of [0, 1, 3, 4, 100]) {
    const { stdout } = spawnSync("diff", [`-U${context}`, "--label=A", "--label=B", "A", "B"], {
      cwd: folder,
    });
    expect(String(patchFiles(file(lines.join("")), file(after, "B"), exact, context).patch)).toBe(
      String(stdout),
    );
  }
});

test("a file with too many lines is refused by name", () => {
  const lines = (count) => file("A\n".repeat(count), "LONG");
  expect(() => patchInPieces(file("END\n"), lines(2_000_001), exact)).toThrow(
    /LONG has too many lines.*2,000,000/,
  );
  expect(patchInPieces(file("END\n"), lines(2_000_000), exact).equal).toBe(false);
});

test("in a very long file nothing is ignored, and a note says so", () => {
  const compare = (count) =>
    patchFiles(file("A\n".repeat(count)), file(`${"A\n".repeat(count - 1)}  A\n`), { ignore: ["blanks"] });
  expect(compare(150_000).equal).toBe(true);
  const { equal, notes, patch } = compare(150_001);
  expect([equal, notes]).toEqual([
    false,
    ["Nothing was ignored, since a file has over 150,000 lines or 12 MB."],
  ]);
  expect(String(patch)).toContain("-A\n+  A\n");
});
