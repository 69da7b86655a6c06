import { AsyncLocalStorage } from "node:async_hooks";

// A request for one object is usually too small to be worth a thread. How large that object is shows only on the way, and
// unpacking and parsing 60 MB would stop the server's other requests for seconds.

/** Parsing this much takes about a tenth of a second. */
const LARGE = 2 ** 20;

const attempts = new AsyncLocalStorage<{ state: "running" | "given-up" | "ended" }>();

/** Does `here`. If that meets a large content, it is given up and `onThread` is done instead, so it must be safe to repeat. */
export async function unlessLarge<Result>(
  here: () => Promise<Result>,
  onThread: () => Promise<Result>,
): Promise<Result> {
  // Within a larger piece of work, it is that which moves.
  if (attempts.getStore()?.state === "running") return here();
  const attempt: ReturnType<typeof attempts.getStore> = { state: "running" };
  const outcome = attempts.run(attempt, here);
  // The state decides and not the error, which `here` may have caught.
  await outcome.catch(() => {});
  const isGivenUp = attempt.state === "given-up";
  // A timer or a connection that the attempt started may live on, and must not be stopped for it.
  attempt.state = "ended";
  return isGivenUp ? onThread() : outcome;
}

/** Call it before working on a content. Outside `unlessLarge` it does nothing. */
export function giveUpIfLarge(size: number): void {
  const attempt = size > LARGE ? attempts.getStore() : undefined;
  if (!attempt || attempt.state === "ended") return;
  attempt.state = "given-up";
  throw new Error("This content is too large for the main thread");
}
