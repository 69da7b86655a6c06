import { expect } from "vitest";
import { wayOutOf } from "@/lib/cli/terminal/ways-out";
import { Refusal } from "@/lib/text/refusal";

function caught(received) {
  if (typeof received !== "function") return received;
  try {
    received();
  } catch (error) {
    return error;
  }
}

expect.extend({
  /** What the command line adds to a refusal. That depends on its code and its facts. */
  toHaveWayOut(refusal, words) {
    const wayOut = wayOutOf(refusal);
    return {
      pass: !!wayOut?.includes(words),
      message: () => `Expected the way out ${words}, but got ${wayOut}`,
    };
  },

  /**
   * `await expect(call).rejects.toBeRefused("no-event", "FIX-1")`, or `expect(() => read(text)).toBeRefused("bad-list-entry")`.
   * After the code come what the message must name, as texts or patterns: names, lines, or one of several causes.
   */
  toBeRefused(received, code, ...named) {
    const error = caught(received);
    const has = (part) => (part instanceof RegExp ? part.test(error.message) : error.message.includes(part));
    return {
      pass: error instanceof Refusal && error.code === code && named.every(has),
      message: () =>
        `Expected the refusal ${[code, ...named].join(", ")}, but got ${error ? `${error.code ?? error.name}: ${error.message}` : "none"}`,
    };
  },
});
