import type { IncomingMessage, RequestOptions } from "node:http";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import type * as Core from "@zowe/core-for-zowe-sdk";
import type * as Imperative from "@zowe/imperative";
import type * as z from "zod";
import { Refusal } from "@/lib/text/refusal";
import type { Host } from "@/lib/platform/runtime/host-settings";
import { chooseCredentials } from "./hosts";

// This uses the SDK's REST client, and not its job and file helpers. Those send no correlator, repeat a submit on a
// reset connection, and rewrite line ends among records.

export interface HostRequest {
  method: "GET" | "PUT" | "DELETE";
  /** Below /zosmf, already encoded. */
  path: string;
  /** Finishes the sentence "HOST could not …". */
  purpose: string;
  headers?: Record<string, string>;
  body?: Buffer | object;
  dataSet?: string;
  /** Repeating it would do the thing twice. */
  once?: boolean;
}

/** The SDK's own errors carry the request with its JCL, so only these facts are taken from them. */
export class HostFault extends Refusal {
  constructor(
    message: string,
    readonly status: number | undefined,
    /** The host refused the request, or was never reached. After any other fault it may have acted. */
    readonly nothingDone: boolean,
    readonly report: { rc?: number; reason?: number } = {},
  ) {
    super("unavailable", "host-fault", message);
  }
}

const ATTEMPTS = 3;
const NEVER_CONNECTED = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN)$|CERT|SELF_SIGNED|UNABLE_TO_VERIFY/;

/** Required on first use and kept out of the bundle: it takes longer to load than most commands take to run. */
function loadSdk(): Pick<typeof Core, "ZosmfRestClient"> & Pick<typeof Imperative, "Session"> {
  const load = createRequire(import.meta.url);
  const { Session, Logger } = load("@zowe/imperative") as typeof Imperative;
  // Otherwise it prints its log, requests included. This keeps none of it.
  Logger.setLogInMemory(true, 0);
  return { Session, ZosmfRestClient: (load("@zowe/core-for-zowe-sdk") as typeof Core).ZosmfRestClient };
}

/** Two methods of the SDK's client that its types keep private. */
interface Internals {
  buildOptions(...args: unknown[]): RequestOptions;
  requestHandler(response: IncomingMessage): void;
}

async function send(
  { Session, ZosmfRestClient }: ReturnType<typeof loadSdk>,
  host: Host,
  { method, path, headers = {}, body, dataSet, once }: HostRequest,
): Promise<Buffer> {
  const url = new URL(host.url);
  const secure = url.protocol === "https:";
  const client = new ZosmfRestClient(
    new Session({
      ...(await chooseCredentials(host, dataSet)),
      type: "basic",
      protocol: secure ? "https" : "http",
      hostname: url.hostname,
      port: Number(url.port || (secure ? 443 : 80)),
      basePath: url.pathname.replace(/\/(?:zosmf\/?)?$/, ""),
      rejectUnauthorized: true,
      // The password goes to the listed host, and to no proxy that the environment happens to name.
      proxy: { no_proxy: [url.hostname] },
      socketConnectTimeout: host.seconds * 1000,
      requestCompletionTimeout: host.seconds * 1000,
    }),
  );
  return new Promise((resolve, reject) => {
    const internals = client as unknown as Internals;
    const { buildOptions, requestHandler } = internals;
    // The SDK repeats any request whose kept-alive connection is reset. On a connection of its own it never does.
    if (once) internals.buildOptions = (...args) => ({ ...buildOptions.apply(client, args), agent: false });
    // It would wait for ever for the rest of an answer that was broken off.
    internals.requestHandler = (response) => {
      response.on(
        "close",
        () =>
          response.complete || reject({ details: { causeErrors: { message: "its answer was broken off" } } }),
      );
      requestHandler.call(client, response);
    };
    const reqHeaders = Object.entries(headers).map(([name, value]) => ({ [name]: value }));
    client
      .request({ resource: `/zosmf${path}`, request: method, reqHeaders, writeData: body })
      .then(() => resolve(client.data), reject);
  });
}

interface Details {
  httpStatus?: number;
  source?: string;
  causeErrors?: unknown;
}

function faultOf(host: Host, { purpose }: HostRequest, error: unknown): HostFault {
  const { httpStatus, source, causeErrors } = (error as { details?: Details }).details ?? {};
  const fault = (cause: string, nothingDone: boolean, report = {}): HostFault =>
    new HostFault(
      `${host.name} could not ${purpose}: ${cause.replace(/\.$/, "")}.`,
      httpStatus,
      nothingDone,
      report,
    );
  if (source === "timeout") return fault(`it did not answer within ${host.seconds} s`, false);
  if (httpStatus === undefined || httpStatus < 300) {
    const { code = "", message = "the request failed" } = (causeErrors ?? {}) as {
      code?: string;
      message?: string;
    };
    return fault(message || code, NEVER_CONNECTED.test(code));
  }
  if (httpStatus === 401) return fault("it did not accept the user and password. Ask the operator", true);
  let report: { message?: string; details?: string[] } = {};
  try {
    report = { ...JSON.parse(String(causeErrors)) };
  } catch {
    // A gateway in between answers with a page of its own.
  }
  const words = [report.message, report.details].flat().filter(Boolean).join(" ").slice(0, 2000);
  return fault(
    `${words || "it gave no reason"} (HTTP ${httpStatus})`,
    httpStatus < 500 && httpStatus !== 408,
    report,
  );
}

/** One request to z/OSMF. What can safely be repeated is, but never a refused password, which could lock the user out. */
export async function askHost(host: Host, request: HostRequest): Promise<Buffer> {
  const sdk = loadSdk();
  for (let attempt = 1; ; attempt++) {
    try {
      return await send(sdk, host, request);
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const fault = faultOf(host, request, error);
      const passing = fault.status === undefined || fault.status < 300 || fault.status > 501;
      if (request.once || !passing || attempt === ATTEMPTS) throw fault;
      await sleep(100 * attempt ** 2);
    }
  }
}

export async function askForJson<Shape extends z.ZodType>(
  host: Host,
  request: HostRequest,
  shape: Shape,
): Promise<z.output<Shape>> {
  const answer = await askHost(host, request);
  try {
    return shape.parse(JSON.parse(answer.toString()));
  } catch {
    throw new HostFault(
      `${host.name} could not ${request.purpose}: its answer is not z/OSMF's. Have the operator check its url.`,
      200,
      false,
    );
  }
}
