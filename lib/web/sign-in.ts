import { isIP } from "node:net";
import type { BetterAuthPlugin } from "better-auth";
import { drizzleAdapter } from "better-auth/adapters/drizzle";
import { createAuthEndpoint } from "better-auth/api";
import { parseSetCookieHeader, setSessionCookie } from "better-auth/cookies";
import { betterAuth } from "better-auth/minimal";
import { username } from "better-auth/plugins/username";
import { eq } from "drizzle-orm";
import * as z from "zod";
import { accounts, secrets, sessions, users, verifications } from "@/db/access";
import { checkPassword } from "@/lib/kernel/access/check-password";
import { dropOldAttempts } from "@/lib/kernel/access/sign-in-limits";
import { auditedTransaction } from "@/lib/kernel/audit/audited-transaction";
import { endSession, startSession } from "@/lib/kernel/exits/session-exits";
import { only } from "@/lib/platform/runtime/database";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { Refusal } from "@/lib/text/refusal";
import type { Cookie } from "./gateway";

const SESSION_SECONDS = 16 * 3600;

export interface SignIn {
  /** The user whose session a request carries. */
  usernameOf(headers: Headers): Promise<string | null>;
  begin(headers: Headers, name: string, password: string): Promise<Cookie[]>;
  /** Signs in a user who has shown who they are. */
  open(headers: Headers, user: { id: string; name: string }, by: string): Promise<Cookie[]>;
  end(headers: Headers): Promise<Cookie[]>;
  /** The key that every web process of the installation shares. */
  secret: string;
}

const sessionOpener = {
  id: "session-opener",
  endpoints: {
    openSession: createAuthEndpoint(
      "/open-session",
      { method: "POST", body: z.object({ userId: z.string() }), metadata: { SERVER_ONLY: true } },
      async (call) => {
        const { internalAdapter } = call.context;
        const user = await internalAdapter.findUserById(call.body.userId);
        if (user)
          await setSessionCookie(call, { user, session: await internalAdapter.createSession(user.id) });
      },
    ),
  },
} satisfies BetterAuthPlugin;

/** The library keeps sessions. None of its routes is served: users are made by operations. */
export async function createSignIn(runtime: Runtime, address: string): Promise<SignIn> {
  const { db, config } = runtime;
  const secret = only(await db.select().from(secrets).where(eq(secrets.name, "sign-in"))).value;
  const { api } = betterAuth({
    baseURL: config.url ?? address,
    secret,
    database: drizzleAdapter(db, {
      provider: "pg",
      schema: { user: users, session: sessions, account: accounts, verification: verifications },
    }),
    plugins: [username(), sessionOpener],
    session: { expiresIn: SESSION_SECONDS, disableSessionRefresh: true },
    advanced: { cookiePrefix: "paceline", useSecureCookies: config.url?.startsWith("https:") ?? false },
    telemetry: { enabled: false },
    logger: { level: "error" },
  });

  const addressOf = (headers: Headers): string | undefined =>
    clientAddress(headers, config.signIn.addressHeader);

  const open: SignIn["open"] = async (headers, { id, name }, by) => {
    const actor = { username: name, channel: "web" } as const;
    await startSession(runtime, actor);
    await auditedTransaction(db, actor, async (_tx, audit) =>
      audit({ action: "user.signed-in", subject: name, details: { by, address: addressOf(headers) } }),
    );
    return cookiesIn((await api.openSession({ headers, body: { userId: id }, returnHeaders: true })).headers);
  };

  return {
    secret,
    open,
    usernameOf: async (headers) => (await api.getSession({ headers }))?.user.username ?? null,
    async begin(headers, name, password) {
      await dropOldAttempts(db);
      const given = { name: String(name), password: String(password), address: addressOf(headers) };
      const checked = await checkPassword(db, config.signIn, given);
      if (checked.user) return open(headers, checked.user, "password");
      await auditedTransaction(db, { username: null, channel: "web" }, async (_tx, audit) =>
        checked.records.forEach(audit),
      );
      throw new Refusal(
        "unauthenticated",
        "wrong-password",
        "That name and password do not match. Try again, or ask an administrator for a new link.",
      );
    },
    async end(headers) {
      const username = (await api.getSession({ headers }))?.user.username;
      if (username) await endSession(runtime, { username, channel: "web" });
      return cookiesIn((await api.signOut({ headers, returnHeaders: true })).headers);
    },
  };
}

/** Only the last entry is the proxy's own word. A client can write those before it. Some proxies add a port. */
function clientAddress(headers: Headers, header: string | undefined): string | undefined {
  const last = (header && headers.get(header)?.split(",").at(-1)?.trim()) || "";
  return [last, last.replace(/:\d+$/, "").replace(/^\[|\]$/g, "")].find((each) => isIP(each) !== 0);
}

function cookiesIn(headers: Headers): Cookie[] {
  return headers
    .getSetCookie()
    .flatMap((header) => [...parseSetCookieHeader(header)])
    .map(([name, { value, secure = false, ...rest }]) => ({
      name,
      value,
      secure,
      maxAge: rest["max-age"],
      path: "/",
      httpOnly: true,
      sameSite: "lax",
    }));
}
