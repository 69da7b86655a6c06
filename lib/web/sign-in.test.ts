import { expect, test } from "vitest";
import { newInstallation } from "@/test/installation";
import { openSite, password } from "@/test/site";

async function newSite(signIn) {
  const installation = await newInstallation({ signIn });
  const site = await openSite(installation);
  const attempt = async (name, typed, from = "") =>
    (await site.gateway.signIn(new Headers({ "x-forwarded-for": from }), name, typed)).message ?? "in";
  return { ...installation, ...site, attempt };
}

test("wrong passwords lock a name in every web process, whether it exists or not", async () => {
  const site = await newSite({ attempts: 2 });
  const { attempt, join, call, query } = site;
  await join("ANNA");
  const burst = async (name) => (await Promise.all([1, 2, 3, 4].map(() => attempt(name, "wrong")))).sort();
  const answers = await burst("anna");
  expect(answers.map((answer) => /too many/.test(answer))).toEqual([false, false, true, true]);
  expect(await burst("typed-a-secret")).toEqual(answers);
  const other = await openSite(site);
  expect((await other.gateway.signIn(new Headers(), " Anna", password)).message).toContain("15 minutes");

  expect(await call("signIn.locks", {})).toMatchObject([{ name: "ANNA", failures: 2 }]);
  const trail = await query("select * from audit_records where action ~ 'sign-in-' order by subject, action");
  expect(trail.map(({ subject, action }) => `${subject} ${action.slice(13)}`).sort()).toEqual(
    ["(unknown)", "ANNA"].flatMap((name) => [`${name} failed`, `${name} failed`, `${name} locked`]),
  );
  expect(JSON.stringify([trail, await query("select * from sign_in_attempts")])).not.toMatch(/a-secret/i);

  await call("signIn.unlock", { name: "anna" });
  expect(await attempt("ANNA", password)).toBe("in");
  await burst("ANNA");
  await query("update sign_in_attempts set until = now()");
  expect(await attempt("ANNA", password)).toBe("in");
  await call("user.deactivate", { user: "ANNA" });
  expect([await attempt("ANNA", password), await attempt("A\0", "x".repeat(1e6))]).toEqual(
    answers.slice(0, 2),
  );
});

test("behind a proxy, an address is limited across names", async () => {
  const { attempt, join, call } = await newSite({ addressHeader: "X-Forwarded-For", addressAttempts: 2 });
  await join("ANNA");
  await attempt("A", "wrong", "192.0.2.7, 192.0.2.1");
  expect(await attempt("ANNA", password, "192.0.2.1")).toBe("in");
  await attempt("B", "wrong", "192.0.2.8, 192.0.2.1:4711");
  expect(await attempt("ANNA", password, "192.0.2.1")).toContain("too many");
  expect(await attempt("ANNA", password, "192.0.2.2")).toBe("in");
  await call("signIn.unlock", { name: "192.0.2.1" });
  expect(await call("signIn.locks", {})).toEqual([]);
});

test("a change needs the current password, a reset ends it, and the command line lets a locked user back in", async () => {
  const { attempt, join, signIn, gateway, call } = await newSite({ attempts: 1 });
  const anna = await join("ANNA");
  const change = (headers, currentPassword) =>
    gateway.change(headers, "user.changePassword", { currentPassword, password: "a newer password" });
  expect(await change(anna, "wrong")).toMatchObject({ field: "currentPassword" });
  expect((await change(anna, password)).message).toContain("too many");
  await call("user.setPassword", { user: "ANNA", password });
  const again = await signIn("ANNA");
  expect(await change(again, password)).toMatchObject({ ok: true });
  expect(await gateway.read(again, "user.me", {})).toMatchObject({ kind: "unauthenticated" });
  expect(await attempt("ANNA", "a newer password")).toBe("in");

  const { passwordLink } = await call("user.resetPassword", { user: "ANNA" });
  expect(await attempt("ANNA", "a newer password")).toContain("do not match");
  await gateway.change(new Headers(), "passwordLink.redeem", { token: passwordLink.split("=")[1], password });
  expect(await attempt("ANNA", password)).toBe("in");
  await call("user.modify", { user: "ANNA", rights: ["administer"] });
  await expect(call("user.resetPassword", { user: "ANNA" })).rejects.toBeRefused("last-administrator");
});
