import * as z from "zod";
import { entityName } from "@/lib/platform/vocabulary/fields";

/** `signIn` in config.json. */
export const signInSettings = z
  .strictObject({
    attempts: z.int().min(1).max(1000).default(5).describe("How many wrong passwords lock a name."),
    minutes: z
      .int()
      .min(1)
      .max(10_080)
      .default(15)
      .describe("How long after the last wrong password they are remembered, and so how long a lock lasts."),
    addressHeader: z
      .string()
      .regex(/^[\w-]+$/, "must be the name of a header")
      .optional()
      .describe(
        "The header that your proxy ends with the client's address, such as X-Forwarded-For. With it, addresses are limited too.",
      ),
    addressAttempts: z
      .int()
      .min(1)
      .max(100_000)
      .default(50)
      .describe("How many wrong passwords, for any names, lock an address."),
  })
  .prefault({})
  .describe("Limits on failed sign-ins.");

/** `singleSignOn` in config.json. The secret is never in that file. */
export const singleSignOnSettings = z
  .strictObject({
    issuer: z
      .url({ protocol: /^https?$/, abort: true })
      .refine(
        (url) => url.startsWith("https:") || ["127.0.0.1", "localhost"].includes(new URL(url).hostname),
        "must be https",
      )
      .refine((url) => !url.includes("/.well-known/"), "must be the issuer itself, without /.well-known/")
      .describe("The provider's issuer address, under which its discovery document is."),
    clientId: z.string().min(1).describe("The client that the provider knows Paceline as."),
    secretVariable: z
      .string()
      .min(1)
      .optional()
      .describe("The environment variable with the client's secret."),
    secretFile: z
      .string()
      .startsWith("/", "must be an absolute path")
      .optional()
      .describe("Or the file whose first line is that secret."),
    label: z
      .string()
      .min(1)
      .max(40)
      .default("single sign-on")
      .describe('The button says "Sign in with" and this.'),
    scopes: z.array(z.string().min(1)).default(["profile"]).describe("The scopes to ask for, beside openid."),
    nameClaim: z
      .string()
      .min(1)
      .default("preferred_username")
      .describe("The claim that gives a new user their name."),
    groupsClaim: z
      .string()
      .min(1)
      .default("groups")
      .describe("The claim that lists a person's groups. Dots lead into a nested one."),
    groups: z
      .record(z.string(), entityName)
      .default({})
      .describe("For each value of that claim, the Paceline group that it makes them a member of."),
    admit: z
      .enum(["members", "everyone"])
      .default("members")
      .describe("Who may sign in: members of one of those groups, or everyone whom the provider knows."),
  })
  .refine(
    (given) => !given.secretVariable !== !given.secretFile,
    "needs secretVariable or secretFile, not both",
  )
  .refine(
    ({ admit, groups }) => admit === "everyone" || Object.keys(groups).length > 0,
    'needs groups, or else "admit": "everyone"',
  )
  .describe("An OpenID Connect provider to sign in with.");

export type SignInSettings = z.output<typeof signInSettings>;
export type SingleSignOnSettings = z.output<typeof singleSignOnSettings>;
