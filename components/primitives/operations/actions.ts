"use server";

import { cookies, headers } from "next/headers";
import { redirect } from "next/navigation";
import type { TypedOutcome } from "@/lib/assembly/commands/run-typed-command";
import type { ChangeName, InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { type Cookie, type Failure, gateway, type Result } from "@/lib/web/gateway";

/** Any operation that changes something. The operation checks the input and the caller's rights. */
export async function change<Name extends ChangeName>(
  name: Name,
  input: InputOf<Name>,
): Promise<Result<OutputOf<Name>>> {
  return gateway().change(await headers(), name, input);
}

export async function loadSample(): Promise<Result<{ application: string }>> {
  return gateway().loadSample(await headers());
}

export async function runCommand(text: string, settings?: unknown): Promise<Result<TypedOutcome>> {
  return gateway().runCommand(await headers(), text, settings);
}

export async function signIn(name: string, password: string): Promise<Result<null>> {
  return setCookies(await gateway().signIn(await headers(), name, password));
}

export async function signOut(): Promise<Result<null>> {
  return setCookies(await gateway().signOut(await headers()));
}

async function setCookies(result: Result<Cookie[]>): Promise<Result<null>> {
  if (!result.ok) return result;
  const jar = await cookies();
  for (const cookie of result.data) jar.set(cookie);
  return { ok: true, data: null };
}

/**
 * Setting a cookie renders the page again, and the link's page would then say that the link is used. So this
 * leaves for the home page by itself, and answers only a refusal.
 */
export async function redeemAndSignIn(input: InputOf<"passwordLink.redeem">): Promise<Failure> {
  const redeemed = await change("passwordLink.redeem", input);
  const signedIn = redeemed.ok ? await signIn(redeemed.data.user, input.password) : redeemed;
  return signedIn.ok ? redirect("/", "replace") : signedIn;
}

/** The change ends every sign-in, so this browser gets a new one. It too leaves by itself, and answers only a refusal. */
export async function changePasswordAndSignIn(input: InputOf<"user.changePassword">): Promise<Failure> {
  const changed = await change("user.changePassword", input);
  const signedIn = changed.ok ? await signIn(changed.data.user, input.password) : changed;
  return signedIn.ok ? redirect(`/account?changed=${Date.now()}`, "replace") : signedIn;
}
