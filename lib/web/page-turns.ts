import type { RequestListener, Server, ServerResponse } from "node:http";

const AT_ONCE = 3;
/** A page that takes longer is waiting for a query or for its client, so it makes room for the next. */
const LONGEST_TURN_MS = 250;
/** A flood of new connections holds the pages up for no more than this many rounds of the event loop. */
const MOST_ROUNDS_HELD = 100;

/**
 * Starts only a few pages at a time. Pages that are rendered together all finish late, and every other request waits for
 * each of them in turn. A page whose client has left by its turn is never rendered. Changes and the API do not wait here.
 */
export function inTurns(server: Pick<Server, "on">, answer: RequestListener): RequestListener {
  const waiting = new Map<ServerResponse, () => void>();
  let [underWay, connections] = [0, 0];
  let isDue = false;
  server.on("connection", () => connections++);

  // Node accepts one connection in each round, and rendering makes the rounds long. So a burst is accepted first.
  const startSoon = (roundsHeld = 0): void => {
    if (isDue || waiting.size === 0) return;
    isDue = true;
    setImmediate(() => {
      const isAccepting = connections > 0;
      [isDue, connections] = [false, 0];
      if (isAccepting && roundsHeld < MOST_ROUNDS_HELD) return startSoon(roundsHeld + 1);
      for (const [response, render] of waiting) if (underWay < AT_ONCE) start(response, render);
    });
  };

  const start = (response: ServerResponse, render: () => void): void => {
    waiting.delete(response);
    underWay++;
    const end = (): void => {
      clearTimeout(timer);
      response.off("close", end);
      underWay--;
      startSoon();
    };
    const timer = setTimeout(end, LONGEST_TURN_MS);
    response.once("close", end);
    render();
  };

  return (request, response) => {
    if (request.method !== "GET" || /^\/(?:api|_next)\//.test(request.url ?? ""))
      return answer(request, response);
    waiting.set(response, () => answer(request, response));
    response.once("close", () => waiting.delete(response));
    startSoon();
  };
}
