// Runs in a process of its own, and rehearses the everyday work first: V8 saves only the functions that have run.
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bytecodeFile, loadProgram } from "../bin/load-program.js";

const { main, script } = loadProgram();
const home = mkdtempSync(join(tmpdir(), "paceline-build-"));
// Under root, Postgres runs as nobody and must get through.
chmodSync(home, 0o711);
Object.assign(process.env, { PACELINE_HOME: home, DATABASE_URL: "" });
const deck = join(home, "release.deck");
writeFileSync(
  deck,
  "ADD,EVENT,ALL,FOR,ORDERS,FROM,CONTROL,TO,PRODUCTION,GENTYPE,I\n*,*\n.\nAUTHORIZE,EVENT,ALL\nSUBMIT,EVENT,ALL\n",
);

const rehearsal = [
  ["help"],
  ["import", "examples/orders/source", "--app", "ORDERS"],
  ["event", "add", "FIRST", "ORDERS", "DEVELOPMENT", "TEST", "*,*"],
  ["event", "validate", "FIRST"],
  ["event", "authorize", "FIRST"],
  ["event", "submit", "FIRST"],
  ["batch", deck],
  ["application", "show", "ORDERS"],
];
for (const command of rehearsal) if (!process.exitCode) await main(command);
rmSync(home, { recursive: true, force: true });
writeFileSync(bytecodeFile, script.createCachedData());
