import { mkdtemp, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { NamedContents } from "@/lib/estate/objects/object-contents";
import { LARGEST_FILE } from "@/lib/platform/contents/packed";
import type { CompileCommand } from "@/lib/platform/runtime/config";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { decodeText, isEbcdic } from "@/lib/text/formats/code-pages";
import { lastSegment, pathFault } from "@/lib/text/formats/relative-path";
import { type Outcome, runCommand } from "./run-command";

export type Source = NamedContents & { bytes: Buffer };
export type Compilation = Outcome & { loadable?: { path: string; bytes: Buffer } };

/** The usual name, such as ORDREC.cpy. A DDM's name may hold a slash. */
function fileName({ name, type }: Source): string {
  const { extensions, language } = objectType(type);
  const extension = extensions[0] ?? "";
  return `${name.replaceAll("/", "_")}.${language === "natural" ? extension : extension.toLowerCase()}`;
}

/** Compilers on this machine read neither EBCDIC, UTF-16 nor a byte order mark. Other bytes stay as they are. */
function readable({ bytes, codePage }: Source): Buffer | string {
  if (codePage === "binary") return bytes;
  const needsDecoding =
    isEbcdic(codePage) ||
    codePage.startsWith("utf-16") ||
    bytes.toString("hex", 0, 3) === "efbbbf" ||
    bytes.at(-1) === 0x1a;
  return needsDecoding ? decodeText(bytes, codePage) : bytes;
}

/** Compiles one source in a new folder that holds it and its bound subordinates, and nothing else. */
export async function compile(
  scratch: string,
  command: CompileCommand,
  source: Source,
  subordinates: readonly Source[],
): Promise<Compilation> {
  const path = command.output.replaceAll("{name}", () => source.name);
  // The name becomes an argument and a file name.
  if (/^[-@+.]|\//.test(source.name) || pathFault(path))
    return { output: "", fault: "its name cannot safely be given to a command" };

  const folder = await mkdtemp(join(scratch, "compile-"));
  try {
    for (const file of [...subordinates, source]) {
      // COPY may spell the name as its file does, or in either case.
      const names = new Set([
        lastSegment(file.sourcePath as string),
        fileName(file).toLowerCase(),
        fileName(file),
      ]);
      for (const name of file === source ? [fileName(file)] : names)
        await writeFile(join(folder, name), readable(file));
    }
    const output = join(await mkdtemp(join(folder, "output-")), lastSegment(path));
    const values: Record<string, string> = { source: fileName(source), output, name: source.name };
    const [program, ...args] = command.command;
    const filled = args.map((arg) =>
      arg.replace(/\{(source|output|name)\}/g, (_, key: string) => values[key] ?? ""),
    );
    const outcome = await runCommand([program, ...filled], folder, command);
    if (outcome.fault) return outcome;

    const made = await stat(output).catch(() => undefined);
    if (!made?.isFile()) return { ...outcome, fault: "it wrote no file at {output}" };
    if (made.size > LARGEST_FILE)
      return { ...outcome, fault: `its loadable is larger than the limit of ${LARGEST_FILE / 2 ** 20} MB` };
    return { ...outcome, loadable: { path, bytes: await readFile(output) } };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
