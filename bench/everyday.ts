import { mkdtempSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { finishTask } from "@/lib/release/runner/runner";
import { nameOf, writeEstate } from "./estate";
import { inLargeApplication } from "./large-application";
import { beside, git, type Row, type Settings, timeInProcess } from "./measure";

const SMALL = 500;

/** What a developer does all day, in a running server. */
export function benchEveryday(settings: Settings): Promise<Row[]> {
  return inLargeApplication(settings, async (call, { objects, home }, runtime) => {
    const small = join(settings.folder, "small-estate");
    writeEstate(small, SMALL);
    await call("import.path", { source: small, application: "SMALL" });
    const development = (application: string): string =>
      join(home.path, "locations", application, "DEVELOPMENT");
    const names = Array.from({ length: 10 }, (_, at) => nameOf("N", 1, at));
    // As most editors save, which changes the folder too.
    const edit = (application: string): void => {
      for (const name of names) {
        const file = join(development(application), "module-1", `${name}.NSN`);
        writeFileSync(`${file}~`, `${readFileSync(file, "utf8")}* edited\n`);
        renameSync(`${file}~`, file);
      }
    };
    const release = async (application: string, from: string, list: string): Promise<void> => {
      const { name: event } = await call("event.add", {
        application,
        from,
        to: "TEST",
        list,
        validate: true,
      });
      await call("event.authorize", { event });
      await call("event.submit", { event });
      const { failure } = await finishTask(runtime, event);
      if (failure) throw new Error(failure);
    };
    const releaseTen = (application: string): Promise<number> =>
      timeInProcess(settings.runs, () => {
        edit(application);
        return release(application, "DEVELOPMENT", names.map((name) => `${name},N`).join("\n"));
      });
    await release("SMALL", "CONTROL", "*,*");
    const [inSmall, inLarge] = [await releaseTen("SMALL"), await releaseTen("ESTATE")];

    const history = join(mkdtempSync(join(settings.folder, "git-")), "history");
    const inTree = (...args: string[]): number =>
      git(development("ESTATE"), `--git-dir=${history}`, "--work-tree=.", ...args);
    git(settings.folder, "init", "--quiet", "--bare", history);
    inTree("add", "--all");
    inTree("commit", "--quiet", "--message=Import");
    edit("ESTATE");
    // Both read a file again for as long as its time stamp is too recent to trust.
    await sleep(3000);
    const status = Array.from({ length: settings.runs + 1 }, () => inTree("status", "--short")).slice(1);
    const changes = await timeInProcess(settings.runs, async () => {
      const { total } = await call("object.changes", {
        application: "ESTATE",
        from: "DEVELOPMENT",
        to: "TEST",
      });
      if (total !== names.length) throw new Error(`${total} changes were found`);
    });
    const size = objects.toLocaleString("en");
    await release("ESTATE", "DEVELOPMENT", names.map((name) => `${name},N`).join("\n"));
    return [
      beside(`Find 10 changes among ${size} files`, [changes], "git status", status),
      beside(`Release 10 objects of ${size}`, [inLarge], `of ${SMALL}`, [inSmall]),
    ];
  });
}
