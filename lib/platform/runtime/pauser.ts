import { setImmediate } from "node:timers/promises";

const LONGEST_TURN_MS = 20;

/** Lets the server's other requests in, as between two passes over tens of thousands of objects. */
export function nextTurn(): Promise<void> {
  return setImmediate();
}

/** For a long synchronous loop. Awaiting the answer in each round lets the server's other requests in now and then. */
export function pauser(): () => Promise<void> {
  let since = performance.now();
  return async () => {
    if (performance.now() - since < LONGEST_TURN_MS) return;
    await nextTurn();
    since = performance.now();
  };
}
