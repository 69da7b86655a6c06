import { hash } from "node:crypto";
import { and, eq, sql } from "drizzle-orm";
import * as z from "zod";
import { applications, links, statuses } from "@/db/applications";
import { type Application, findApplication, type Link } from "@/lib/estate/applications/find";
import { requireIdle } from "@/lib/estate/applications/in-use";
import { isDeployed } from "@/lib/platform/vocabulary/status-types";
import { named, range } from "@/lib/admin/inventory/criteria";
import { takeFolder } from "@/lib/platform/locations/choose-folder";
import {
  locationKindOf,
  type LocationAddress,
  type LocationInput,
  locationInput,
} from "@/lib/platform/locations/kinds";
import { findDrift } from "@/lib/estate/objects/drift";
import { modified, sha256, text } from "@/lib/platform/vocabulary/fields";
import { operation, query, type ReadContext } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { movedLocation } from "./moved-location";

const start = text(4000).trim().min(2, "give the start of a folder, repository or data set name");
const numbers = z.strictObject({
  dbid: z
    .int()
    .min(0)
    .max(65_534)
    .refine((dbid) => dbid !== 255, "255 is reserved")
    .describe("The database's number."),
  fnr: z
    .int()
    .min(0)
    .max(5000)
    .optional()
    .describe("The file's number. Left out, it is every file of the database, and each keeps its number."),
});

const adjustment = z.object({
  application: range,
  status: range,
  location: z
    .strictObject({
      from: start.describe("The old start of their paths or names. HOST: stands for a host."),
      to: start.describe("Their new start."),
    })
    .optional()
    .describe("A move of folders, repositories or data sets."),
  numbers: z
    .strictObject({ from: numbers.describe("The old numbers."), to: numbers.describe("The new numbers.") })
    .refine(({ from, to }) => from.fnr !== undefined || to.fnr === undefined, "a new FNR needs the old one")
    .optional()
    .describe("A change of DBID and FNR."),
});

const place = z.object({ location: z.string(), dbid: z.number().nullable(), fnr: z.number().nullable() });
const change = z.object({
  application: z.string(),
  status: z.string(),
  before: place,
  after: place,
  /** For test and production, how many files at the new place differ from what Paceline put at the old. */
  drifted: z.number().nullable(),
  /** Why the link cannot go there. */
  refusal: z.string().nullable(),
});
const outcome = z.object({ changes: z.array(change), fingerprint: z.string() });

interface Planned extends z.output<typeof change> {
  link: Link;
  owner: Application;
  location: LocationAddress;
}

async function take(context: ReadContext, wanted: LocationInput, taker: Planned): Promise<LocationAddress> {
  const parsed = locationInput.safeParse(wanted);
  if (!parsed.success)
    throw new Refusal("invalid", "bad-location", `That is no location: ${parsed.error.issues[0]?.message}.`);
  if (wanted.kind === "folder")
    return { kind: "folder", path: await takeFolder(context, wanted.path ?? "", taker.link.id, "existing") };
  return locationKindOf(wanted).take(context, parsed.data, {
    id: taker.link.id,
    application: taker.application,
    status: taker.status,
  });
}

/** `each` sees a change before the next is checked, so that two links cannot end up in one place. */
async function plan(
  context: ReadContext,
  input: z.output<typeof adjustment>,
  each: (planned: Planned, deployed: boolean) => Promise<void>,
): Promise<z.output<typeof outcome>> {
  const found = await context.tx
    .select({ link: links, owner: applications, status: statuses })
    .from(links)
    .innerJoin(applications, eq(applications.id, links.applicationId))
    .innerJoin(statuses, eq(statuses.id, links.statusId))
    .where(and(named(sql`applications.name`, input.application), named(sql`statuses.name`, input.status)))
    .orderBy(applications.name, statuses.id);
  const changes: Planned[] = [];
  for (const { link, owner, status } of found) {
    const { from, to } = input.numbers ?? {};
    const renumbered = from && to && link.dbid === from.dbid && (from.fnr ?? link.fnr) === link.fnr;
    const before = { location: link.location.path, dbid: link.dbid, fnr: link.fnr };
    const after = renumbered ? { ...before, dbid: to.dbid, fnr: to.fnr ?? link.fnr } : { ...before };
    const wanted =
      input.numbers && !input.location
        ? undefined
        : movedLocation(link.location, input.location, context.config);
    if (!wanted && after.dbid === before.dbid && after.fnr === before.fnr) continue;
    const planned: Planned = {
      link,
      owner,
      before,
      after,
      application: owner.name,
      status: status.name,
      location: link.location,
      drifted: null,
      refusal: null,
    };
    try {
      if (wanted) planned.location = await take(context, wanted, planned);
      after.location = planned.location.path;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      planned.refusal = error.message;
    }
    await each(planned, isDeployed(status.type));
    changes.push(planned);
  }
  const said = changes.map(({ link, before, after }) => [link.id, before, after]);
  return { changes, fingerprint: hash("sha256", JSON.stringify(said)) };
}

export const previewAdjustment = query({
  name: "link.adjustPreview",
  summary: "Which links an adjustment would re-point, and whether their files are at the new place.",
  right: "administer",
  access: { kind: "none" },
  input: adjustment,
  output: outcome,
  run: (context, input) =>
    plan(context, input, async (planned, deployed) => {
      const { link, location } = planned;
      if (deployed && location !== link.location)
        planned.drifted = (await findDrift(context.tx, { ...link, location })).drift.length;
    }),
});

export const adjustLinks = operation({
  name: "link.adjust",
  summary:
    "PACADJST: re-point locations and DBID/FNR after a move, for all links or none. With neither given, follow the data folder. It moves no files.",
  right: "administer",
  access: { kind: "none", targets: ({ application, status }) => ({ application, status }) },
  input: adjustment.extend({
    /** Of the preview that was seen. */ fingerprint: sha256
      .optional()
      .describe(
        "The fingerprint of the preview that was seen. If the changes are others by now, none is made.",
      ),
  }),
  output: outcome,
  async run(context, { fingerprint, ...input }) {
    const { tx, user, audit } = context;
    const done = await plan(
      context,
      input,
      async ({ link, owner, location, status, before, after, refusal }) => {
        const subject = `${owner.name} in ${status}`;
        if (refusal)
          throw new Refusal(
            "conflict",
            "adjustment-refused",
            `Nothing was adjusted, because of ${subject}: ${refusal}`,
          );
        await findApplication(tx, owner.name, "for update");
        await requireIdle(tx, owner, `The links of ${owner.name} cannot be adjusted`);
        const saved = await tx
          .update(links)
          .set({ location, dbid: after.dbid, fnr: after.fnr, ...modified(link, user) })
          .where(and(eq(links.id, link.id), eq(links.revision, link.revision)));
        if (saved.rowCount === 0)
          throw new Refusal(
            "conflict",
            "changed-meanwhile",
            `${subject} has just been changed, so nothing was adjusted. Try again.`,
          );
        audit({ action: "link.adjusted", subject, application: owner.name, details: { before, after } });
      },
    );
    if (fingerprint && fingerprint !== done.fingerprint)
      throw new Refusal(
        "conflict",
        "changed-meanwhile",
        "The links have changed since the preview, so nothing was adjusted. Preview it again.",
      );
    if (done.changes.length === 0)
      audit({ action: "link.none-adjusted", subject: "PACADJST", details: input });
    return done;
  },
});
