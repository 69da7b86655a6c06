import { mkdirSync, mkdtempSync } from "node:fs";
import { join } from "node:path";
import { nameOf, writeEstate } from "./estate";
import { beside, duration, git, median, newHome, type Row, type Settings } from "./measure";

function approveAll(event: string, from: string, to: string): string {
  return `ADD,EVENT,${event},FOR,ESTATE,FROM,${from},TO,${to},GENTYPE,I\n*,*\n.\nAUTHORIZE,EVENT,${event}\n`;
}

const SIZES = [5000, 20_000, 50_000];

type Figure = "commit" | "checkout" | "first" | "imported" | "deployed" | "submitted" | "read" | "megabytes";

function runOnce(settings: Settings, estate: string): Record<Figure, number> {
  const repository = mkdtempSync(join(settings.folder, "git-"));
  const inTree = (tree: string, ...args: string[]): number =>
    git(tree, `--git-dir=${repository}/history`, `--work-tree=${tree}`, ...args);
  git(repository, "init", "--quiet", "--bare", "history");
  const commit = inTree(estate, "add", "--all") + inTree(estate, "commit", "--quiet", "--message=Import");
  mkdirSync(join(repository, "tree"));
  const checkout = inTree(join(repository, "tree"), "checkout", "--quiet", "--force", "HEAD");

  const home = newHome(settings);
  const first = home.paceline(["application", "list"]);
  const imported = home.weighed(["import", estate, "--app", "ESTATE"]);
  const deployed = home.weighed(["batch", "-"], `${approveAll("ALL", "CONTROL", "TEST")}SUBMIT,EVENT,ALL`);
  home.paceline(["batch", "-"], approveAll("LIVE", "TEST", "PRODUCTION"));
  const submitted = home.paceline(["batch", "-"], "SUBMIT,EVENT,LIVE");
  const read = home.paceline(["object", "cat", "ESTATE", nameOf("P", 0, 0)]);
  home.paceline(["verify"]);
  return {
    commit,
    checkout,
    first,
    submitted,
    read,
    imported: imported.milliseconds,
    deployed: deployed.milliseconds,
    megabytes: Math.max(imported.megabytes, deployed.megabytes),
  };
}

/** Whole processes with no server running, so each time includes starting and stopping Postgres. */
export async function benchRelease(settings: Settings): Promise<Row[]> {
  const measured = (settings.objects ? [settings.objects] : SIZES).map((objects) => {
    const estate = join(settings.folder, `estate-${objects}`);
    writeEstate(estate, objects);
    const runs = Array.from({ length: settings.runs }, () => runOnce(settings, estate));
    return {
      size: objects.toLocaleString("en"),
      all: (key: Figure) => runs.map((run) => run[key]),
    };
  });
  const [least, most] = [measured[0], measured.at(-1)];
  if (!least || !most) return [];
  return [
    ...measured.map(({ size, all }) =>
      beside(
        `Import ${size} objects with references, and fill DEVELOPMENT`,
        all("imported"),
        "git add and commit",
        all("commit"),
      ),
    ),
    ...measured.map(({ size, all }) =>
      beside(
        `Validate, approve and deploy ${size} objects`,
        all("deployed"),
        "git checkout",
        all("checkout"),
      ),
    ),
    ...measured.map(({ size, all }) =>
      beside(
        `Deploy ${size} objects that were approved before`,
        all("submitted"),
        "git checkout",
        all("checkout"),
      ),
    ),
    beside(`Import ${most.size}`, most.all("imported"), least.size, least.all("imported")),
    beside(`Deploy ${most.size}`, most.all("deployed"), least.size, least.all("deployed")),
    { work: `Peak memory of either at ${most.size}`, paceline: `${Math.max(...most.all("megabytes"))} MB` },
    { work: `Print one object of ${most.size}`, paceline: duration(median(most.all("read"))) },
    { work: "The first command, which makes the database", paceline: duration(median(most.all("first"))) },
  ];
}
