import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writeEstate } from "./estate";
import { beside, git, type Home, newHome, type Row, type Settings } from "./measure";

const SIZES = [2000, 20_000];
/** Neither git nor Paceline trusts the time stamp of a file that has only just been written. */
const PAUSE_MILLISECONDS = 3000;

type Figure = "toTest" | "toProduction" | "megabytes" | "status" | "commit" | "checkout";

/** Adds a comment to nine files in ten. A DDM or a data area has no place for one, and those are 8%. */
function editMost(folder: string): void {
  const comments: Record<string, string> = {
    NSC: "* Edited",
    NSN: "* Edited",
    NSP: "* Edited",
    cbl: "      * Edited",
    cpy: "      * Edited",
    jcl: "//* Edited",
  };
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const comment = comments[path.slice(-3)];
    if (comment) appendFileSync(join(folder, path), `${comment}\n`);
  }
}

async function timeGit(
  scratch: string,
  estate: string,
  edited: boolean,
): Promise<Record<"status" | "commit" | "checkout", number>> {
  const [work, target] = [join(scratch, "work"), join(scratch, "target")];
  const inTree = (tree: string, ...args: string[]): number =>
    git(tree, `--git-dir=${scratch}/history`, `--work-tree=${tree}`, ...args);
  const commitAll = (): number =>
    inTree(work, "add", "--all") + inTree(work, "commit", "--quiet", "--message=Change");
  git(scratch, "init", "--quiet", "--bare", "history");
  cpSync(estate, work, { recursive: true });
  await sleep(PAUSE_MILLISECONDS);
  commitAll();
  if (edited) editMost(work);
  const status = inTree(work, "status", "--porcelain");
  const commit = edited ? commitAll() : 0;
  mkdirSync(target);
  return { status, commit, checkout: inTree(target, "checkout", "--quiet", "--force", "HEAD") };
}

/** Each command is a process of its own, as in the README. */
function timeCommands(home: Home, ...commands: string[]): { milliseconds: number; megabytes: number } {
  const each = commands.map((command) => home.weighed(command.split(" ")));
  return {
    milliseconds: each.reduce((sum, { milliseconds }) => sum + milliseconds, 0),
    megabytes: Math.max(...each.map(({ megabytes }) => megabytes)),
  };
}

async function runOnce(settings: Settings, estate: string, edited: boolean): Promise<Record<Figure, number>> {
  const scratch = mkdtempSync(join(settings.folder, "git-"));
  const peer = await timeGit(scratch, estate, edited);

  const home = newHome(settings);
  home.paceline(["import", estate, "--app", "DEMO"]);
  if (edited) editMost(join(home.path, "locations/DEMO/DEVELOPMENT"));
  await sleep(PAUSE_MILLISECONDS);
  const test = timeCommands(
    home,
    "event add REL-1 DEMO DEVELOPMENT TEST *,*",
    "event validate REL-1",
    "event authorize REL-1",
    "event submit REL-1",
  );
  const production = timeCommands(
    home,
    "event add REL-2 DEMO TEST PRODUCTION *,*",
    "event authorize REL-2",
    "event submit REL-2",
  );
  home.paceline(["verify"]);
  return {
    ...peer,
    toTest: test.milliseconds,
    toProduction: production.milliseconds,
    megabytes: Math.max(test.megabytes, production.megabytes),
  };
}

async function measureRoute(
  settings: Settings,
  estates: Map<number, string>,
  edited: boolean,
): Promise<Row[]> {
  const files = edited ? "most edited" : "none edited";
  const measured = [];
  for (const [objects, estate] of estates) {
    const runs: Record<Figure, number>[] = [];
    while (runs.length < settings.runs) runs.push(await runOnce(settings, estate, edited));
    measured.push({
      size: objects.toLocaleString("en"),
      sum: (...keys: Figure[]) => runs.map((run) => keys.reduce((sum, key) => sum + run[key], 0)),
    });
  }
  const rows = measured.flatMap(({ size, sum }): Row[] => {
    const work = `DEVELOPMENT to TEST, ${size} objects, ${files}`;
    const withCommit = beside(
      "  the same",
      sum("toTest"),
      "with add and commit",
      sum("status", "commit", "checkout"),
    );
    return [
      beside(work, sum("toTest"), "git status and checkout", sum("status", "checkout")),
      ...(edited ? [withCommit] : []),
      beside("  on to PRODUCTION", sum("toProduction"), "git checkout", sum("checkout")),
      { work: "  peak memory", paceline: `${Math.max(...sum("megabytes"))} MB` },
    ];
  });
  const [least, most] = measured;
  if (!least || !most) return rows;
  const both = ["toTest", "toProduction"] as const;
  return [
    ...rows,
    beside(`Both events, ${most.size}, ${files}`, most.sum(...both), least.size, least.sum(...both)),
  ];
}

/** The README's commands after the import, with no server running and on a database that has never seen an event. */
export async function benchFirstRelease(settings: Settings): Promise<Row[]> {
  const sizes = settings.objects ? [settings.objects] : SIZES;
  const estates = new Map(sizes.map((objects) => [objects, join(settings.folder, `first-${objects}`)]));
  for (const [objects, estate] of estates) writeEstate(estate, objects);
  return [
    ...(await measureRoute(settings, estates, false)),
    ...(await measureRoute(settings, estates, true)),
  ];
}
