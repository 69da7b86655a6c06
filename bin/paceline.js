#!/usr/bin/env node
import { existsSync } from "node:fs";
import { loadProgram, programFile } from "./load-program.js";

if (existsSync(programFile)) {
  await loadProgram().main();
  // All is written by then, and taking the heap apart would only cost time.
  process.once("beforeExit", () => process.exit());
} else {
  console.error("Paceline is not built yet. Run `npm run build` in its folder.");
  process.exitCode = 1;
}
