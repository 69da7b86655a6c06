// Runs in a process of its own. V8 saves only the functions that have run, and printing the help loads every command.
import { writeFileSync } from "node:fs";
import { bytecodeFile, loadProgram } from "../bin/load-program.js";

const { main, script } = loadProgram();
await main(["help"]);
writeFileSync(bytecodeFile, script.createCachedData());
