// Loads the bundled command line with the bytecode that the build saved, since compiling it is half of a short
// command's time. V8 passes over bytecode from another version of Node.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

export const programFile = fileURLToPath(new URL("../dist/cli.cjs", import.meta.url));
export const bytecodeFile = `${programFile}.bytecode`;

/** @returns {{ main: (args?: string[]) => Promise<void>, script: Script }} */
export function loadProgram() {
  const script = new Script(readFileSync(programFile, "latin1"), {
    filename: programFile,
    cachedData: existsSync(bytecodeFile) ? readFileSync(bytecodeFile) : undefined,
  });
  const module = { exports: { main: async () => {} } };
  const meta = { url: import.meta.url, dirname: dirname(programFile) };
  script.runInThisContext()(module, createRequire(programFile), meta);
  return { main: module.exports.main, script };
}
