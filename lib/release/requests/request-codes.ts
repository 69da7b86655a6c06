import { table, saved, purged } from "@/lib/text/formats/printing";
import { and, eq, or, sql } from "drizzle-orm";
import * as z from "zod";
import { requestCodes, requests } from "@/db/maintenance";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import { type Database, only } from "@/lib/platform/runtime/database";
import {
  entityName,
  modified,
  requireRevision,
  revision,
  stampsView,
  text,
} from "@/lib/platform/vocabulary/fields";
import { counted } from "@/lib/text/formats/counted";
import { normalizeName } from "@/lib/text/formats/names";
import { listSome, Refusal } from "@/lib/text/refusal";

export const CLOSED = "CLO";

const kind = z.enum(["status", "action"]).describe("Which of the two tables.");
type Kind = z.output<typeof kind>;
type Code = typeof requestCodes.$inferSelect;

const codeView = z.object({
  kind,
  code: z.string(),
  text: z.string(),
  sequence: z.number(),
  notes: z.string(),
  ...stampsView,
});

export function codesOf(db: Database, table?: Kind): Promise<Code[]> {
  return db
    .select()
    .from(requestCodes)
    .where(table && eq(requestCodes.kind, table))
    .orderBy(sql`${requestCodes.kind} desc`, requestCodes.sequence, requestCodes.code);
}

/** As in PAC, an entry is named by its code or by its text. */
export async function findCode(db: Database, table: Kind, given: string): Promise<Code> {
  const all = await codesOf(db, table);
  const wanted = normalizeName(given);
  const found =
    all.find(({ code }) => code === wanted) ?? all.find(({ text }) => normalizeName(text) === wanted);
  if (found) return found;
  const known = listSome(all.map(({ code, text }) => `${code} (${text})`));
  throw new Refusal(
    "not-found",
    "no-request-code",
    `The ${table} table has no entry ${given}. It has: ${known || "none"}.`,
    table,
  );
}

export const listRequestCodes = query({
  name: "requestCode.list",
  summary: "The status and action tables of maintenance requests, in their sequence.",
  right: "sign-in",
  access: { kind: "none" },
  input: z.object({ kind: kind.optional() }),
  output: z.array(codeView),
  command: {
    words: "request table list",
    flags: { kind: false },
    print: (all) =>
      table(
        all,
        {
          TABLE: (e) => e.kind,
          CODE: (e) => e.code,
          TEXT: (e) => e.text,
          SEQUENCE: (e) => e.sequence,
          NOTES: (e) => e.notes,
        },
        "",
      ),
  },
  run: ({ tx }, input) => codesOf(tx, input.kind),
});

export const setRequestCode = operation({
  name: "requestCode.set",
  summary: "Add or change an entry of the status or action table.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({
    kind,
    code: entityName
      .refine((code) => code.length <= 3, "a code has at most 3 characters")
      .describe("The entry's code."),
    revision,
    text: text(12).trim().min(1, "a text is needed").optional().describe("The entry's text."),
    sequence: z.int().min(1).max(999).optional().describe("Its place in lists, from 1 to 999."),
    notes: text(500).optional().describe("What it is for."),
  }),
  output: codeView,
  command: {
    words: "request table set",
    arguments: { kind: "<table>", code: "<code>", text: "[text]" },
    examples: ["request table set status VND 'With vendor' --sequence 40"],
    print: ({ code }) => saved({ name: code }),
  },
  async run({ tx, user, audit }, { revision, ...fields }) {
    const same = and(eq(requestCodes.kind, fields.kind), eq(requestCodes.code, fields.code));
    const [entry] = await tx.select().from(requestCodes).where(same).for("no key update");
    if (entry) requireRevision(entry.code, entry, revision);
    const text = fields.text ?? entry?.text;
    if (!text)
      throw new Refusal("invalid", "text-needed", `${fields.code} is new, and needs a text.`, "text");
    const twin = (await codesOf(tx, fields.kind)).find(
      (other) => other.code !== fields.code && normalizeName(other.text) === normalizeName(text),
    );
    if (twin)
      throw new Refusal(
        "conflict",
        "text-taken",
        `${twin.code} has that text already. Choose another.`,
        "text",
      );

    const subject = `${fields.kind} ${fields.code}`;
    audit({ action: entry ? "request-code.modified" : "request-code.added", subject, details: fields });
    return only(
      entry
        ? await tx
            .update(requestCodes)
            .set({ ...fields, ...modified(entry, user) })
            .where(same)
            .returning()
        : await tx
            .insert(requestCodes)
            .values({ ...fields, text, sequence: fields.sequence ?? 500, addedBy: user.name })
            .returning(),
    );
  },
});

export const purgeRequestCode = operation({
  name: "requestCode.purge",
  summary: "Remove an entry that no request has. CLO always stays.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({ kind, code: text(32).describe("The entry's code.") }),
  output: codeView,
  command: {
    words: "request table purge",
    arguments: { kind: "<table>", code: "<code>" },
    print: ({ code }) => purged({ name: code }),
  },
  async run({ tx, audit }, input) {
    const entry = await findCode(tx, input.kind, input.code);
    if (entry.kind === "status" && entry.code === CLOSED)
      throw new Refusal("invalid", "built-in", `${CLOSED} cannot be purged: it is what closes a request.`);
    const users = await tx.$count(
      requests,
      or(eq(requests.statusId, entry.id), eq(requests.actionId, entry.id)),
    );
    if (users > 0)
      throw new Refusal(
        "conflict",
        "request-code-in-use",
        `${entry.code} cannot be purged: it is the ${entry.kind} of ${counted(users, "request")}.`,
      );
    await tx.delete(requestCodes).where(eq(requestCodes.id, entry.id));
    audit({ action: "request-code.purged", subject: `${entry.kind} ${entry.code}` });
    return entry;
  },
});
