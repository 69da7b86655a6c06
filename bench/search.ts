import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { nameOf } from "./estate";
import { inLargeApplication } from "./large-application";
import { beside, git, type Row, type Settings, timeInProcess } from "./measure";

const application = "ESTATE";

export function benchSearch(settings: Settings): Promise<Row[]> {
  return inLargeApplication(settings, async (call, { objects, estate, home }) => {
    const history = join(mkdtempSync(join(settings.folder, "git-")), "history");
    const inTree = (...args: string[]): number => git(estate, `--git-dir=${history}`, ...args);
    git(estate, "init", "--quiet", "--bare", history);
    inTree(`--work-tree=${estate}`, "add", "--all");
    inTree(`--work-tree=${estate}`, "commit", "--quiet", "--message=Import");
    const times = (work: () => number): number[] => Array.from({ length: settings.runs }, work);
    const grep = (text: string): number[] =>
      times(() => inTree("grep", "--line-number", "--fixed-strings", text, "HEAD"));

    const texts = { rare: nameOf("N", 0, 31), common: "CALLNAT" };
    const peers = { rare: grep(texts.rare), common: grep(texts.common) };
    const scan = (): number => home.paceline(["scan", application, texts.rare, "--absolute"]);
    const rows = [
      beside(
        "The very first scan, which makes the filters, as a whole process",
        [scan()],
        "git grep on a commit",
        peers.rare,
      ),
    ];
    for (const kind of ["rare", "common"] as const) {
      let total = 0;
      const time = await timeInProcess(
        settings.runs,
        async () =>
          ({ total } = await call("search.scan", { application, text: texts[kind], absolute: true })),
      );
      const work = `Scan ${objects.toLocaleString("en")} objects for a ${kind} text (${total.toLocaleString("en")} lines)`;
      rows.push(beside(work, [time], "git grep on a commit", peers[kind]));
    }
    const whole = times(scan);
    rows.push(beside("The rare text, as a whole process", whole, "git grep on a commit", peers.rare));
    // A repository that has been cloned or collected has its objects in one pack, which git reads faster.
    inTree("repack", "--quiet", "-a", "-d", "--window=0");
    rows.push(beside("The same", whole, "git grep on a packed commit", grep(texts.rare)));
    return rows;
  });
}
