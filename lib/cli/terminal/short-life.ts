import { setFlagsFromString } from "node:v8";
import type { Worker } from "node:worker_threads";

const flags = {
  "interrupt-budget": { usual: 67_584, brief: 300_000 },
  "max-inlined-bytecode-size-cumulative": { usual: 920, brief: 100 },
};

function setFlags(which: "usual" | "brief"): void {
  for (const [name, values] of Object.entries(flags)) setFlagsFromString(`--${name}=${values[which]}`);
}

/**
 * Has V8 optimize later and less deeply during `work`. In a process that ends within seconds, much of that would come
 * too late to pay, and it takes a core from Postgres and the threads. The flags are Node 20's; other versions are left alone.
 */
export async function inShortLife(work: () => Promise<void>): Promise<void> {
  if (!process.versions.v8.startsWith("11.3.")) return work();
  let [starting, working] = [0, true];
  // Bytecode is passed over under other flags than it was saved with, and a thread starts from Node's own.
  const letStart = (thread: Worker): void => {
    if (starting++ === 0) setFlags("usual");
    thread.once("message", () => --starting === 0 && working && setFlags("brief"));
  };
  setFlags("brief");
  process.on("worker", letStart);
  try {
    await work();
  } finally {
    working = false;
    process.off("worker", letStart);
    setFlags("usual");
  }
}
