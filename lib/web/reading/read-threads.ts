import type { Piscina } from "piscina";
import { startThreadPool } from "@/lib/platform/runtime/thread-pool";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { Refusal } from "@/lib/text/refusal";
import type { ReadJob } from "./read-job";
import type { ThreadJob, ThreadOutcome } from "./read-worker";

/** Each thread has a heap of its own. A further lengthy read waits for one of these; no other request does. */
const MOST_THREADS = 3;

let pool: Promise<Piscina> | undefined;

async function startPool(): Promise<Piscina> {
  const started = await startThreadPool("read-worker", {
    maxThreads: MOST_THREADS,
    idleTimeout: 120_000,
    // The larger a heap may be, the later V8 collects it.
    resourceLimits: { maxYoungGenerationSizeMb: 24, maxOldGenerationSizeMb: 1024 },
  });
  return started.on("error", () => {});
}

/** When `signal` aborts, the thread is ended, whatever it is computing. Its connection closes with it. */
export async function readOnThread(
  { config, embedded }: Runtime,
  job: ReadJob,
  signal: AbortSignal,
): Promise<unknown> {
  const threads = await (pool ??= startPool());
  const outcome: ThreadOutcome = await threads
    .run({ ...job, config, embedded } satisfies ThreadJob, { signal })
    .catch((error: NodeJS.ErrnoException) => {
      signal.throwIfAborted();
      if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      throw new Refusal(
        "invalid",
        "too-large",
        "The answer needs more memory than one request may have. Ask for a part of it, or use the command line on the server.",
      );
    });
  if ("refused" in outcome) throw Refusal.from(outcome.refused);
  return outcome.result;
}
