import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { callerOf } from "@/lib/assembly/operations/caller";
import { startWorker } from "@/lib/assembly/wiring/worker";
import { refreshScans } from "@/lib/estate/objects/scan-store";
import type { Actor } from "@/lib/kernel/access/actor";
import { loadConfig } from "@/lib/platform/runtime/config";
import { log } from "@/lib/platform/runtime/log";
import { openRuntime, type Runtime } from "@/lib/platform/runtime/runtime";
import { stopSignal } from "@/lib/platform/runtime/stop-signal";
import { describeError } from "@/lib/platform/runtime/system-error";
import { Refusal } from "@/lib/text/refusal";
import { createGateway } from "./create-gateway";
import { installGateway } from "./gateway";
import { startMonitoring } from "./monitoring";
import { inTurns } from "./page-turns";
import { watchForDeparture } from "./reading/departures";
import { requireBuiltPages, startPages } from "./start-pages";

interface Serving {
  port: number;
  host: string;
  dev: boolean;
  /** Off, events wait for a `paceline worker`. */
  works: boolean;
  operator: Actor;
}

/** Serves until it is told to stop, then lets a running event finish and leaves nothing behind. */
export async function serve({ port, host, dev, works, operator }: Serving): Promise<void> {
  if (!dev) requireBuiltPages();
  const stopAsked = stopSignal();
  const runtime = await openRuntime(loadConfig());
  let answer: RequestListener = (_request, response) =>
    response.writeHead(503, { "retry-after": "1" }).end("Paceline is starting.");
  const server = createServer((request, response) => {
    watchForDeparture(request, response);
    answer(request, response);
  });
  try {
    startMonitoring(server, runtime.config);
    const address = await listen(server, port, host);
    await refreshScans(runtime.db);
    installGateway(await createGateway(runtime, address.origin));
    // After an action's redirect, Next.js fetches the page from here. Behind a TLS proxy it would guess https.
    process.env.__NEXT_PRIVATE_ORIGIN = address.origin;
    const pages = await startPages(server, dev, host, Number(address.port));
    const worker = works ? await startWorker(runtime) : undefined;
    const greeting = await greet(runtime, operator, runtime.config.url ?? address.origin);
    answer = inTurns(server, pages);
    console.log(`Paceline is running at ${address.origin}${greeting}`);

    await stopAsked;
    log("Stopping.");
    server.close();
    await worker?.stop();
  } finally {
    server.close();
    server.closeAllConnections();
    await runtime.close();
  }
}

async function listen(server: Server, port: number, host: string): Promise<URL> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    throw new Refusal(
      "unavailable",
      "cannot-listen",
      `Paceline cannot listen on ${host}, port ${port}: ${describeError(error)}. Choose another with --port or --host, or as in "PORT=3001 npm start".`,
    );
  }
  return new URL(
    `http://${host.includes(":") ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
  );
}

async function greet(runtime: Runtime, operator: Actor, address: string): Promise<string> {
  const call = callerOf(runtime, operator);
  if (!(await call("setup.show", {})).awaitsAdministrator) return "";
  const { passwordLink } = await call("setup.begin", {});
  return `\n\nOpen this one-time link to create the administrator:\n\n  ${new URL(passwordLink, address)}\n`;
}
