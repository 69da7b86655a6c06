#!/usr/bin/env node
import { existsSync } from "node:fs";
import { loadProgram, programFile } from "./load-program.js";

// Where there is much memory, V8 lets a heap grow to four times what is in use before it collects. Setting a flag makes
// Node pass over its cached bytecode, so a short command is left as it is. A server has a heap for each of its threads.
// While they take much memory together, it collects sooner still, which costs about a quarter more time.
const isServer = process.argv.includes("serve");
let growth = 0;
setInterval(() => {
  const wanted = isServer && process.memoryUsage.rss() > 350 * 2 ** 20 ? 20 : 50;
  if (wanted === growth) return;
  growth = wanted;
  void import("node:v8").then((v8) => v8.setFlagsFromString(`--heap-growing-percent=${wanted}`));
}, 1500).unref();

if (existsSync(programFile)) {
  await loadProgram().main();
  // All is written by then, and taking the heap apart would only cost time.
  process.once("beforeExit", () => process.exit());
} else {
  console.error("Paceline is not built yet. Run `npm run build` in its folder.");
  process.exitCode = 1;
}
