import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const bin = join(import.meta.dirname, "..", "bin", "paceline.js");

/**
 * @typedef {object} Server
 * @property {string} address
 * @property {string} link the one-time link that creates the administrator, if there is none yet
 * @property {string} home
 * @property {(...args: string[]) => string} command runs the command line on the same installation
 * @property {(keepAs?: string) => Promise<void>} stop removes the data folder, unless it is to be kept
 */

/**
 * Serves a new Paceline from a temporary folder.
 * @param {object} config its config.json
 * @param {string} [template] a data folder to start from, in place of an empty one
 * @returns {Promise<Server>}
 */
export async function startServer(config = {}, template) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), "paceline-")));
  // Unlike Node's copy, this keeps the owner, on which Postgres insists.
  if (template) execFileSync("cp", ["-Rp", `${template}/.`, home]);
  // Under root, Postgres runs as nobody.
  chmodSync(home, 0o755);
  writeFileSync(join(home, "config.json"), JSON.stringify(config));
  const env = { ...process.env, PACELINE_HOME: home, DATABASE_URL: "" };
  const child = spawn(process.execPath, [bin, "serve", "--port", "0"], { env });
  const ended = once(child, "exit");
  const stop = async (keepAs = "") => {
    child.kill("SIGTERM");
    await ended;
    if (keepAs) renameSync(home, keepAs);
    else rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };

  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  const address = await new Promise((resolve) => {
    void ended.then(() => resolve(undefined));
    child.stdout.on("data", (chunk) => {
      const found = /running at (http\S+)\n/.exec((output += chunk));
      if (found) resolve(found[1]);
    });
  });
  if (!address) {
    await stop();
    throw new Error(`Paceline did not start:\n${output}`);
  }
  return {
    address,
    link: /http\S+token=\S+/.exec(output)?.[0] ?? "",
    home,
    command: (...args) => execFileSync(process.execPath, [bin, ...args], { env, encoding: "utf8" }),
    stop,
  };
}
