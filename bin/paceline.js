#!/usr/bin/env node
import { existsSync } from "node:fs";
import { loadProgram, programFile } from "./load-program.js";

// Where there is much memory, V8 lets a heap grow to four times what is in use before it collects. Setting a flag makes
// Node pass over its cached bytecode, so a short command is left as it is. A server has a heap for each of its threads, so
// it collects sooner still.
const growth = process.argv.includes("serve") ? 25 : 50;
setTimeout(
  () => void import("node:v8").then((v8) => v8.setFlagsFromString(`--heap-growing-percent=${growth}`)),
  1500,
).unref();

if (existsSync(programFile)) {
  await loadProgram().main();
  // All is written by then, and taking the heap apart would only cost time.
  process.once("beforeExit", () => process.exit());
} else {
  console.error("Paceline is not built yet. Run `npm run build` in its folder.");
  process.exitCode = 1;
}
