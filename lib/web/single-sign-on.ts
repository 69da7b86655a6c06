import { parseCookies } from "better-auth/cookies";
import { symmetricDecrypt, symmetricEncrypt } from "better-auth/crypto";
import { AuthorizationResponseError, ResponseBodyError } from "openid-client";
import { localAddress } from "@/components/primitives/site/addresses";
import { admitIdentity } from "@/lib/admin/users/admit-identity";
import { log } from "@/lib/platform/runtime/log";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { Refusal } from "@/lib/text/refusal";
import type { Cookie, SignOnOffer } from "./gateway";
import { type Checks, createOidcClient } from "./oidc-client";
import type { SignIn } from "./sign-in";
import { toFailure } from "./to-result";

const START = "/api/sign-on/start";
const CALLBACK = "/api/sign-on/callback";
const FLOW_SECONDS = 600;

/** A sign-on under way. The browser carries it, sealed, so any web process can finish it. */
interface Flow {
  checks: Checks;
  next: string;
  until: number;
}

export interface SingleSignOn {
  offer(headers: Headers): Promise<SignOnOffer>;
  /** Nothing for a request that is not to one of its two routes. */
  answer(request: Request): Promise<Response> | undefined;
}

export function createSingleSignOn(
  { db, config }: Runtime,
  signIn: SignIn,
  address: string,
): SingleSignOn | undefined {
  const settings = config.singleSignOn;
  if (!settings) return undefined;
  const base = config.url ?? address;
  const client = createOidcClient(settings, new URL(CALLBACK, base));
  const secure = base.startsWith("https:");
  // With this prefix, no other host of the same company can set the cookie.
  const nameOf = (purpose: string): string => `${secure ? "__Host-" : ""}paceline.sign_on_${purpose}`;
  const keyOf = (purpose: string): string => `${purpose} ${signIn.secret}`;

  const sealed = async (purpose: string, content: unknown, maxAge: number): Promise<Cookie> => ({
    name: nameOf(purpose),
    value: await symmetricEncrypt({ key: keyOf(purpose), data: JSON.stringify(content) }),
    maxAge,
    secure,
    path: "/",
    httpOnly: true,
    sameSite: "lax",
  });
  const unsealed = <Content>(purpose: string, headers: Headers): Promise<Content | undefined> => {
    const data = parseCookies(headers.get("cookie") ?? "").get(nameOf(purpose)) ?? "";
    return symmetricDecrypt({ key: keyOf(purpose), data }).then(JSON.parse, () => undefined);
  };

  const start = async ({ searchParams }: URL): Promise<Response> => {
    const { address, checks } = await client.begin().catch(refuseForProvider);
    const asked = localAddress(searchParams.get("next") ?? undefined);
    // A browser drops a cookie of more than 4 KB.
    const flow: Flow = {
      checks,
      next: asked.length > 1200 ? "/" : asked,
      until: Date.now() + FLOW_SECONDS * 1000,
    };
    return redirect(address, [await sealed("flow", flow, FLOW_SECONDS)]);
  };
  const finish = async ({ search }: URL, headers: Headers): Promise<Response> => {
    const flow = await unsealed<Flow>("flow", headers);
    if (!flow || flow.until < Date.now())
      throw new Refusal(
        "invalid",
        "sign-in-expired",
        "That sign-in took too long, or was begun in another browser. Start again.",
      );
    const identity = await client.finish(search, flow.checks).catch(refuseForProvider);
    const cookies = await signIn.open(headers, await admitIdentity(db, settings, identity), "single sign-on");
    return redirect(new URL(flow.next, base), [...cookies, await sealed("flow", null, 0)]);
  };
  // In the address, the cause could be anybody's words on our sign-in page.
  const backToSignIn = async (error: unknown): Promise<Response> =>
    redirect(new URL("/sign-in?refused=yes", base), [await sealed("refusal", toFailure(error).message, 120)]);

  return {
    offer: async (headers) => ({
      label: settings.label,
      address: new URL(START, base).href,
      refusal: await unsealed<string>("refusal", headers),
    }),
    answer({ method, url, headers }) {
      const asked = new URL(url);
      const route = asked.pathname === START ? start : asked.pathname === CALLBACK ? finish : undefined;
      return method === "GET" ? route?.(asked, headers).catch(backToSignIn) : undefined;
    },
  };
}

function refuseForProvider(error: unknown): never {
  if (error instanceof AuthorizationResponseError && error.error === "access_denied")
    throw new Refusal(
      "forbidden",
      "sign-in-cancelled",
      "The sign-in was cancelled, or the provider did not allow it.",
    );
  const hasCode = error instanceof AuthorizationResponseError || error instanceof ResponseBodyError;
  // The library's errors hold the whole answer, tokens included, so only their words are logged.
  const words = [error, (error as Error).cause].flatMap((each) =>
    each instanceof Error ? [each.message] : [],
  );
  log(
    `Single sign-on failed: ${JSON.stringify([...words, ...(hasCode ? [error.error.slice(0, 80)] : [])].join(": "))}`,
  );
  throw new Refusal(
    "unavailable",
    "provider-failed",
    "The provider did not answer, or its answer could not be accepted. Try again; the server's log has the cause.",
  );
}

function redirect(to: URL, cookies: Cookie[]): Response {
  const headers = new Headers({
    location: to.href,
    "cache-control": "no-store",
    "referrer-policy": "no-referrer",
  });
  for (const { name, value, maxAge, secure } of cookies)
    headers.append(
      "set-cookie",
      `${name}=${encodeURIComponent(value)}; Max-Age=${maxAge}; Path=/; HttpOnly; SameSite=Lax${secure ? "; Secure" : ""}`,
    );
  return new Response(null, { status: 303, headers });
}
