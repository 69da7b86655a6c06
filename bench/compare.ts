import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { patchFiles } from "@/lib/text/compare/compare-files";
import { generateModule } from "./estate";
import { beside, git, median, type Row, type Settings, timeInProcess } from "./measure";
import { type Random, seeded } from "./random";

const LINES = 20_000;
const CHANGED_PERCENT = 30;

function sourceLines(firstModule: number): string[] {
  const texts = [0, 1].flatMap((at) => generateModule(firstModule + at).map(({ text }) => text));
  return texts.join("").split("\n").slice(0, LINES);
}

/** Replaces, removes or adds a line at three places in ten. */
function edit(lines: readonly string[], random: Random, other: (at: number) => string): string[] {
  return lines.flatMap((line, at) =>
    random.below(100) < CHANGED_PERCENT
      ? random.pick([[other(at)], [other(at)], [], [line, other(at)]])
      : [line],
  );
}

function changedLines(patch: Buffer): number {
  return patch
    .toString()
    .split("\n")
    .slice(2)
    .filter((line) => /^[-+](?!-- |\+\+ )/.test(line)).length;
}

export async function benchCompare({ folder, runs }: Settings): Promise<Row[]> {
  const random = seeded(1);
  const source = sourceLines(0);
  const alike = Array.from({ length: LINES }, () => random.pick(["END-IF", "*", ""]));
  const cases: [string, string[], string[]][] = [
    ["changed to new lines", source, edit(source, random, (at) => `MOVE ${at} TO #CHANGED`)],
    ["changed to lines from elsewhere in the file", source, edit(source, random, () => random.pick(source))],
    ["changed, of three distinct lines in all", alike, edit(alike, random, () => random.pick(alike))],
  ];

  const rows: Row[] = [];
  for (const [what, ...sides] of cases) {
    const scratch = mkdtempSync(join(folder, "diff-"));
    const [first, second] = [join(scratch, "first"), join(scratch, "second")];
    writeFileSync(first, `${sides[0].join("\n")}\n`);
    writeFileSync(second, `${sides[1].join("\n")}\n`);
    const file = (path: string) => ({ path: "first", bytes: readFileSync(path), codePage: "utf-8" as const });
    let patch: Buffer = Buffer.alloc(0);
    const ours = await timeInProcess(
      runs,
      () => (patch = Buffer.concat([...patchFiles(file(first), file(second), { ignore: [] }).pieces])),
    );

    let theirs = Buffer.alloc(0);
    const whole = await timeInProcess(runs, () => {
      theirs = spawnSync("git", ["diff", "--no-index", "--no-color", "--no-ext-diff", first, second], {
        maxBuffer: 2 ** 30,
      }).stdout;
    });
    const startUp = median(Array.from({ length: runs }, () => git(scratch, "--version")));
    const applied =
      spawnSync("git", ["apply", "-p0", "--whitespace=nowarn"], { cwd: scratch, input: patch }).status === 0;
    const applies = applied && readFileSync(first).equals(readFileSync(second));
    const [our, their] = [changedLines(patch), changedLines(theirs)];
    rows.push(
      beside(
        `Diff ${LINES.toLocaleString("en")} lines, ${CHANGED_PERCENT}% ${what}`,
        [ours],
        "git diff, less its start-up",
        [whole - startUp],
      ),
      {
        work: `  Changed lines; the patch ${applies ? "applies" : "DOES NOT APPLY"}`,
        paceline: our.toLocaleString("en"),
        peer: `git diff: ${their.toLocaleString("en")}`,
        ratio: `${(our / their).toFixed(2)}×`,
      },
    );
  }
  return rows;
}
