import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { codesWithWayOut } from "@/lib/cli/terminal/ways-out";

const lib = join(import.meta.dirname, "..", "lib");
const sources = readdirSync(lib, { recursive: true })
  .filter((file) => /(?<!\.test)\.ts$/.test(file))
  .map((file) => ({ file, text: readFileSync(join(lib, file), "utf8") }));

/** The source of each `new Refusal(…)`, with the words that its code can be. */
const refusals = sources.flatMap(({ file, text }) => {
  const found = [];
  const visit = (node) => {
    if (ts.isNewExpression(node) && node.expression.getText() === "Refusal") {
      const [, code, message] = node.arguments.map((argument) => argument.getText());
      found.push({
        file,
        message,
        codes: [...code.matchAll(/(?<!=== )"([\w-]+)"/g)].map(([, word]) => word),
      });
    }
    ts.forEachChild(node, visit);
  };
  if (text.includes("new Refusal(")) visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found;
});
const codes = [...new Set(refusals.flatMap((refusal) => refusal.codes))].sort();
const outsideCli = sources.filter(({ file }) => !file.startsWith("cli"));

test("a code is lower-case words with hyphens", () => {
  expect(codes.length).toBeGreaterThan(300);
  expect(codes.filter((code) => !/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(code))).toEqual([]);
});

test("no released code has gone", () => {
  const file = join(import.meta.dirname, "released", "refusals.txt");
  const released = readFileSync(file, "utf8").split("\n").filter(Boolean);
  expect(released.filter((code) => !codes.includes(code))).toEqual([]);
  if (process.env.PACELINE_RECORD_RELEASE) writeFileSync(file, `${codes.join("\n")}\n`);
  else expect(released.length).toBeGreaterThan(300);
});

test("a message that a page may show names no flag", () => {
  const isForPages = ({ file }) => !file.startsWith("cli") && file !== "web/serve.ts";
  expect(refusals.filter((refusal) => isForPages(refusal) && /\W--[a-z]/.test(refusal.message))).toEqual([]);
});

test("each way out of the command line is for a code that is raised", () => {
  const isRaised = (code) => outsideCli.some(({ text }) => text.includes(`"${code}"`));
  expect(codesWithWayOut.filter((code) => !isRaised(code))).toEqual([]);
});
