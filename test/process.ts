import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { packageRoot } from "@/lib/platform/runtime/package-root";

/** Starts the built command line. It sees none of the developer's own settings, and ends with the test. */
export function startPaceline(env, args, { input = "", root = packageRoot, ...options } = {}) {
  const child = spawn(process.execPath, [join(root, "bin", "paceline.js"), ...args], {
    ...options,
    env: { PATH: process.env.PATH, ...env },
  });
  const [out, errors] = [[], []];
  child.stdout.on("data", (chunk) => out.push(chunk));
  child.stderr.on("data", (chunk) => errors.push(chunk));
  child.stdin.on("error", () => {});
  if (input !== null) child.stdin.end(input);
  const printed = () => Buffer.concat(out).toString();
  const ended = once(child, "close").then(([status, signal]) => ({
    status: status ?? signal,
    bytes: Buffer.concat(out),
    stdout: printed(),
    stderr: Buffer.concat(errors).toString(),
  }));
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => void (await kill()));
  return { child, printed, ended, kill };
}

export function runPaceline(env, args, options) {
  return startPaceline(env, args, options).ended;
}

/** Waits for a condition, however slow the machine. Only the test's own time limit ends the wait. */
export async function until(condition) {
  let over = false;
  onTestFinished(() => void (over = true));
  while (!over && !(await condition())) await sleep(10);
}

export const pagesAreBuilt = existsSync(join(packageRoot, ".next", "BUILD_ID"));
