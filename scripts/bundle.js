import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { programFile } from "../bin/load-program.js";
import { root } from "./stamp.js";

/** Stored verdicts count only for the code that reads sources as it was when they were given. */
function rulesChecksum() {
  const folder = join(root, "lib/text");
  // This file decides the form in which a verdict is stored.
  const hash = createHash("sha256").update(readFileSync(join(root, "lib/analysis/faults/verdict.ts")));
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" }).sort())
    if (/(?<!\.test|\.fixture)\.ts$/.test(path)) hash.update(readFileSync(join(folder, path)));
  return hash.digest("hex").slice(0, 12);
}

/** @type {import("esbuild").BuildOptions} */
const shared = {
  absWorkingDir: root,
  bundle: true,
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  platform: "node",
  target: "node20",
  external: ["graphile-worker", "piscina", "pg-native", "@playwright/test"],
  // Node 20 has no navigator. Without one, pg loads all of fetch to learn where it runs.
  define: {
    navigator: JSON.stringify({ userAgent: "Node.js" }),
    RULES_CHECKSUM: JSON.stringify(rulesChecksum()),
  },
  logLevel: "warning",
};

/**
 * One bundle starts several times faster than the thousand files that it is made from.
 * @param {Record<string, string>} entryPoints
 * @param {string} outdir
 */
export async function bundle(entryPoints, outdir) {
  rmSync(join(root, outdir), { recursive: true, force: true });
  await build({
    ...shared,
    entryPoints,
    outdir,
    splitting: true,
    format: "esm",
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
}

/**
 * Piscina loads a thread's program with `require`. If a thread is ended while that is loading an ES module, as when a client
 * leaves, Node 20 aborts the whole process. So the pool gets a script that imports the module.
 * @param {string} name
 */
export function writeThreadStarter(name) {
  writeFileSync(
    join(root, "dist", `${name}.cjs`),
    `const loading = import("./${name}.js");\nmodule.exports = async (task) => (await loading).default(task);\n`,
  );
}

/** As a script, with its bytecode: Node 20 can keep none for a module. */
export async function bundleCommandLine() {
  await build({
    ...shared,
    entryPoints: ["lib/cli/main.ts"],
    outfile: programFile,
    format: "cjs",
    define: { ...shared.define, "import.meta": "meta" },
    // A script that is loaded from bytecode cannot import.
    supported: { "dynamic-import": false },
    banner: { js: '(function (module, require, meta) {"use strict";' },
    footer: { js: "})" },
  });
  // Node reads ASCII far more quickly. esbuild leaves other characters only in patterns and tagged templates.
  const escaped = readFileSync(programFile, "utf8").replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  writeFileSync(programFile, escaped);
  const { status, stderr } = spawnSync(process.execPath, ["scripts/save-bytecode.js"], { cwd: root });
  if (status !== 0) throw new Error(`The command line does not start:\n${stderr}`);
}
