import type { RequestListener } from "node:http";

const AT_ONCE = 3;
/** A page that takes longer is waiting for a query or for its client, so it makes room for the next. */
const LONGEST_TURN_MS = 250;

/**
 * Starts only a few pages at a time. Pages that are rendered together all finish late, and every other request waits for
 * each of them in turn. A page whose client has left by its turn is never rendered. Changes and the API do not wait here.
 */
export function inTurns(answer: RequestListener): RequestListener {
  const waiting = new Set<() => void>();
  let underWay = 0;
  return (request, response) => {
    if (request.method !== "GET" || /^\/(?:api|_next)\//.test(request.url ?? ""))
      return answer(request, response);
    const start = (): void => {
      waiting.delete(start);
      underWay++;
      const end = (): void => {
        clearTimeout(timer);
        response.off("close", end);
        underWay--;
        waiting.values().next().value?.();
      };
      const timer = setTimeout(end, LONGEST_TURN_MS);
      response.once("close", end);
      answer(request, response);
    };
    if (underWay < AT_ONCE) return start();
    waiting.add(start);
    response.once("close", () => waiting.delete(start));
  };
}
