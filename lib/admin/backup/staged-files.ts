import {
  closeSync,
  existsSync,
  fchmodSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { Refusal } from "@/lib/text/refusal";
import { syncFileSystem } from "@/lib/platform/runtime/sync-file-system";
import type { EntryOf } from "./backup-file";

export const CONFIG_ASIDE = "config.from-backup.json";
/** No backup has these, and none may bring them. */
const RESERVED = ["database", "git", "scratch"];

/** A backup's files, out of sight in the data folder until all of it has been read. */
export class StagedFiles {
  private readonly root: string;
  private readonly moves: [from: string, to: string][] = [];
  private descriptor: number | undefined;

  constructor(private readonly home: string) {
    this.root = mkdtempSync(join(home, "restoring-"));
  }

  addFolder(path: string): void {
    mkdirSync(join(this.root, path), { recursive: true });
  }

  openFile({ path, mode }: EntryOf<"file">): void {
    this.addFolder(dirname(path));
    this.descriptor = openSync(join(this.root, path), "w");
    fchmodSync(this.descriptor, mode & 0o777);
  }

  /** Does nothing while no file is open. */
  write(bytes: Buffer): void {
    if (this.descriptor !== undefined) writeFileSync(this.descriptor, bytes);
  }

  closeFile(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** A config.json that is here stays. Answers whether the backup's differs, and goes beside it. */
  setConfigAside(always: boolean): boolean {
    const [staged, present] = [join(this.root, "config.json"), join(this.home, "config.json")];
    if (!existsSync(staged) || !(always || existsSync(present))) return false;
    const differs = !existsSync(present) || !readFileSync(staged).equals(readFileSync(present));
    if (differs) renameSync(staged, join(this.root, CONFIG_ASIDE));
    else rmSync(staged);
    return differs;
  }

  /** Nothing is overwritten. Answers the folder that what stood in the way was moved to. */
  async putInPlace(replace: boolean): Promise<string | undefined> {
    const names = readdirSync(this.root).filter((name) => !RESERVED.includes(name));
    const inTheWay = names.filter((name) => existsSync(join(this.home, name)));
    if (inTheWay.length > 0 && !replace)
      throw new Refusal(
        "conflict",
        "installation-not-empty",
        `${this.home} has ${inTheWay.join(" and ")} already, so nothing was restored. Use a new data folder, or have that replaced, which moves it aside.`,
      );
    const aside = inTheWay.length > 0 ? mkdtempSync(join(this.home, "replaced-")) : undefined;
    for (const name of names) {
      if (aside && inTheWay.includes(name)) this.move(join(this.home, name), join(aside, name));
      this.move(join(this.root, name), join(this.home, name));
    }
    await syncFileSystem(this.home);
    return aside;
  }

  takeBack(): void {
    for (const [from, to] of this.moves.splice(0).reverse()) renameSync(to, from);
  }

  discard(): void {
    this.closeFile();
    rmSync(this.root, { recursive: true, force: true });
  }

  private move(from: string, to: string): void {
    renameSync(from, to);
    this.moves.push([from, to]);
  }
}
