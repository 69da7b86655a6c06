import * as z from "zod";
import { codePages, isEbcdic } from "@/lib/text/formats/code-page-names";

export const ebcdicPage = z.enum(codePages.filter(isEbcdic));

/** A host in config.json. The password is never in that file. */
export const hostSettings = z
  .strictObject({
    url: z
      .url({ protocol: /^https?$/, abort: true })
      .refine((url) => !new URL(url).username && !new URL(url).password, "must not hold a user or password")
      .refine(
        (url) => url.startsWith("https:") || ["127.0.0.1", "localhost"].includes(new URL(url).hostname),
        "must be https, since the password travels with every request",
      ),
    user: z.string().min(1),
    passwordVariable: z.string().min(1).optional(),
    passwordFile: z.string().startsWith("/", "must be an absolute path").optional(),
    codePage: ebcdicPage.default("ibm-1047"),
    /** The first qualifiers of the data sets that may be used. */
    dataSets: z.array(z.string().min(1).toUpperCase()).default([]),
    /** How long one request may stay silent, and the longest pause between looks at a job. */
    seconds: z.number().positive().max(600).default(60),
    pollSeconds: z.number().positive().max(600).default(5),
  })
  .refine(
    (host) => !host.passwordVariable !== !host.passwordFile,
    "needs passwordVariable or passwordFile, not both",
  );

export type Host = z.output<typeof hostSettings> & { name: string };
