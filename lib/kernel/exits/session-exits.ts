import type { Actor } from "@/lib/kernel/access/actor";
import { log } from "@/lib/platform/runtime/log";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { describeError } from "@/lib/platform/runtime/system-error";
import { passExit, withExits } from "@/lib/platform/exit-runner/exit-scope";

export async function startSession({ db, config }: Runtime, actor: Actor): Promise<void> {
  await withExits(db, config, actor, () => passExit("sessionStart", {}));
}

/** Nothing is left to refuse, so what goes wrong here is only logged. */
export async function endSession({ db, config }: Runtime, actor: Actor): Promise<void> {
  await withExits(db, config, actor, () => passExit("sessionEnd", {})).catch((error) =>
    log(`At the end of a session: ${describeError(error)}`),
  );
}
