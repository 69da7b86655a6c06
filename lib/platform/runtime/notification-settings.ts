import * as z from "zod";
import { topics } from "@/lib/text/formats/notification-topics";

/** No name, comment or second address can stand in it, and so nothing that a mail header would act on. */
export const mailAddress = z
  .string()
  .trim()
  .max(254)
  .regex(z.regexes.html5Email, "a mail address such as anna@example.com is needed");

const seconds = z.number().positive().max(60).default(10);

function isThisMachine(host: string): boolean {
  return ["127.0.0.1", "localhost", "::1", "[::1]"].includes(host);
}

/** The mail server in config.json. The password is never in that file. */
export const mailSettings = z
  .strictObject({
    host: z.string().min(1),
    port: z.int().min(1).max(65_535).optional(),
    security: z.enum(["starttls", "tls", "none"]).default("starttls"),
    user: z.string().min(1).optional(),
    passwordVariable: z.string().min(1).optional(),
    from: mailAddress,
    domains: z.array(z.string().min(1).toLowerCase()).optional(),
    seconds,
  })
  .refine((mail) => !mail.user === !mail.passwordVariable, "needs both user and passwordVariable, or neither")
  .refine((mail) => !mail.user || mail.security !== "none" || isThisMachine(mail.host), {
    path: ["security"],
    message: "must not be none, since the password would travel in the clear",
  });
export type MailSettings = z.output<typeof mailSettings>;

export const webhookSettings = z.strictObject({
  url: z
    .url({ protocol: /^https?$/, abort: true })
    .refine((url) => !new URL(url).username && !new URL(url).password, "must not hold a user or password"),
  secretVariable: z.string().min(1),
  topics: z.array(z.enum(topics)).default([...topics]),
  applications: z.array(z.string().min(1).toUpperCase()).optional(),
  seconds,
});
export type WebhookSettings = z.output<typeof webhookSettings>;

export function domainFault(mail: MailSettings | undefined, address: string): string | undefined {
  const domain = address.slice(address.lastIndexOf("@") + 1).toLowerCase();
  if (!mail?.domains || mail.domains.includes(domain)) return undefined;
  return `The operator lets mail go only to ${mail.domains.join(", ")}. Give an address there.`;
}
