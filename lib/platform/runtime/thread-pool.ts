import { access } from "node:fs/promises";
import { join } from "node:path";
import type { Piscina } from "piscina";
import { packageRoot } from "./package-root";

/** Threads that run `program`, through the script that `writeThreadStarter` puts into `dist`. They start when there is work. */
export async function startThreadPool(
  program: string,
  options: ConstructorParameters<typeof Piscina>[0],
): Promise<Piscina> {
  const filename = join(packageRoot, "dist", `${program}.cjs`);
  // The pool would start threads for ever rather than say that it is missing.
  await access(filename);
  const { Piscina } = await import("piscina");
  // A thread that waits on atomics runs no event loop: it would hear no answer from a server, and free no buffers.
  return new Piscina({ filename, minThreads: 0, atomics: "disabled", ...options });
}
