import * as z from "zod";
import { parseCodePage } from "@/lib/text/formats/code-pages";
import { refFault } from "@/lib/text/formats/git-names";
import { entityNameFault, normalizeName, RESOURCE_NAME_LENGTH } from "@/lib/text/formats/names";
import { Refusal } from "@/lib/text/refusal";
import { findObjectType } from "./installed-types";

/** Free text. Postgres cannot store a NUL or half a surrogate pair. */
export function text(most: number): z.ZodString {
  return z
    .string()
    .max(most, `at most ${most} characters are allowed`)
    .refine((value) => !/[\0\p{Surrogate}]/u.test(value), "it holds a character that cannot be stored");
}

/** Text that `faultOf` finds nothing wrong with. */
export function checkedText(most: number, faultOf: (value: string) => string | undefined): z.ZodString {
  return text(most).superRefine((value, context) => {
    const fault = faultOf(value);
    if (fault) context.addIssue(fault);
  });
}

export const gitRef = checkedText(200, refFault);

export const entityName = z
  .string()
  .overwrite(normalizeName)
  .superRefine((name, context) => {
    const fault = entityNameFault(name);
    if (fault) context.addIssue(`"${name.slice(0, 40)}" cannot be used: ${fault}`);
  });

export const objectName = text(RESOURCE_NAME_LENGTH).overwrite(normalizeName).min(1, "a name is needed");

export const typeCode = z.string().transform((code, context) => {
  const type = findObjectType(code);
  if (!type) context.addIssue(`${code} is not an object type`);
  return type?.code ?? z.NEVER;
});

export const codePage = z.string().transform(parseCodePage);
export const description = text(10_000);
/** What applications, statuses, links and paths can all be given. */
export const described = {
  description: description.optional(),
  keywords: z
    .array(entityName)
    .max(32)
    .transform((given) => [...new Set(given)])
    .optional(),
};
export const describedView = { description: z.string(), keywords: z.array(z.string()) };

export const reason = text(2000).trim().min(1, "say why, for the audit trail");
export const sha256 = z.string().regex(/^[0-9a-f]{64}$/, "a SHA-256 in hexadecimal is needed");

/** A moment as ISO 8601. Without a zone it is the server's local time, and a date alone is that day's start. */
export const moment = z.string().transform((given, context) => {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:?\d\d)?)?$/i.exec(
    given.trim(),
  );
  const time = new Date(`${match?.[1]}T${match?.[2] ?? "00:00"}${match?.[3]?.toUpperCase() ?? ""}`);
  if (!z.iso.date().safeParse(match?.[1]).success || Number.isNaN(time.getTime())) {
    context.addIssue(`"${given.slice(0, 40)}" is not a time. Write it as 2026-03-31T14:30:00Z`);
  }
  return time;
});

/** A time in an operation's output. */
export const timeView = z.union([z.date(), z.string()]).transform((time) => new Date(time).toISOString());

/** Without a limit, a list is complete. */
export const paging = {
  offset: z.int32().min(0).default(0),
  limit: z.int32().min(0).optional(),
};

export const search = text(255).optional();

/** The revision that the caller last saw. With it, an edit made meanwhile is a conflict and is not lost. */
export const revision = z.int().optional();

export function requireRevision(
  what: string,
  record: { revision: number; modifiedBy?: string | null },
  seen: number | undefined,
): void {
  if (seen === undefined || seen === record.revision) return;
  throw new Refusal(
    "conflict",
    "edit-conflict",
    `${what} was changed by ${record.modifiedBy ?? "someone else"} while you were editing it. Reload it and make your change again.`,
  );
}

/** The columns to set when `user` changes `record`. */
export function modified(
  record: { revision: number },
  user: { name: string },
): { revision: number; modifiedBy: string; modifiedAt: Date } {
  return { revision: record.revision + 1, modifiedBy: user.name, modifiedAt: new Date() };
}

export const stampsView = {
  revision: z.number(),
  addedBy: z.string(),
  addedAt: timeView,
  modifiedBy: z.string().nullable(),
  modifiedAt: timeView.nullable(),
};
