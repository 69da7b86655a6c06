import type { TypedOutcome } from "@/lib/assembly/commands/run-typed-command";
import type { ChangeName, InputOf, OutputOf, ReadName } from "@/lib/assembly/operations/registry";
import type { RefusalData, RefusalKind } from "@/lib/text/refusal";

export interface Failure extends Omit<RefusalData, "kind"> {
  ok: false;
  /** "fault" is a mistake of Paceline's own; its details are in the server's log. */
  kind: RefusalKind | "fault";
}

export type Result<Data> = { ok: true; data: Data } | Failure;

/**
 * All that the pages can reach. `paceline serve` puts it in place before Next.js starts, so that pages,
 * routes and worker share one engine and one pool, and Next.js bundles none of it. `headers` are the
 * request's, which say who is signed in.
 */
export interface Gateway {
  read<Name extends ReadName>(
    headers: Headers,
    name: Name,
    input: InputOf<Name>,
  ): Promise<Result<OutputOf<Name>>>;
  change<Name extends ChangeName>(
    headers: Headers,
    name: Name,
    input: InputOf<Name>,
  ): Promise<Result<OutputOf<Name>>>;
  loadSample(headers: Headers): Promise<Result<{ application: string }>>;
  runCommand(headers: Headers, text: string, settings?: unknown): Promise<Result<TypedOutcome>>;
  /** These two answer the cookies to set. */
  signIn(headers: Headers, name: string, password: string): Promise<Result<Cookie[]>>;
  signOut(headers: Headers): Promise<Result<Cookie[]>>;
  /** Null where the operator has listed no provider. */
  signOnOffer(headers: Headers): Promise<SignOnOffer | null>;
  /** Answers a request under /api. */
  api(request: Request): Promise<Response>;
}

export interface SignOnOffer {
  label: string;
  /** Where a sign-in with the provider starts. */
  address: string;
  /** Why this browser's last one failed. */
  refusal?: string;
}

export interface Cookie {
  name: string;
  value: string;
  maxAge?: number;
  path: string;
  httpOnly: true;
  sameSite: "lax";
  secure: boolean;
}

const slot = Symbol.for("paceline.gateway");
const shared = globalThis as { [slot]?: Gateway };

export function installGateway(installed: Gateway): void {
  shared[slot] = installed;
}

export function gateway(): Gateway {
  const installed = shared[slot];
  if (!installed) throw new Error('The pages run only under "paceline serve" or "npm run dev"');
  return installed;
}
