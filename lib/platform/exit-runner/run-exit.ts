import type { Piscina } from "piscina";
import type { ExitName } from "@/exits";
import { Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";
import { storableText } from "@/lib/platform/runtime/database";
import { startThreadPool } from "@/lib/platform/runtime/thread-pool";
import { describeExit } from "./catalog";
import type { ExitTask } from "./exit-worker";

let pool: Promise<Piscina> | undefined;

async function startPool(): Promise<Piscina> {
  const started = await startThreadPool("exit-worker", {
    maxThreads: 8,
    idleTimeout: 30_000,
    resourceLimits: { maxOldGenerationSizeMb: 256 },
  });
  // An exit may leave a promise behind that fails later. That ends its thread, and nothing else.
  return started.on("error", () => {});
}

/** On a thread, since nothing else can stop an endless loop. Whatever goes wrong there refuses the action. */
export async function runExit(config: Config, name: ExitName, task: ExitTask): Promise<unknown> {
  const threads = await (pool ??= startPool());
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(), config.exitSeconds * 1000);
  try {
    return await threads.run(task, { signal: limit.signal });
  } catch (error) {
    const cause = storableText(error instanceof Error ? error.message : String(error)).slice(0, 500);
    throw exitFault(
      name,
      limit.signal.aborted ? `ran out of its ${config.exitSeconds} s` : `failed: ${cause}`,
    );
  } finally {
    clearTimeout(timer);
  }
}

export function exitFault(name: ExitName, what: string): Refusal {
  return new Refusal(
    "unavailable",
    "exit-failed",
    `${describeExit(name)} ${what.replace(/\.$/, "")}. So this is refused. The operator can mend the exit, or an administrator switch it off.`,
  );
}
