import { existsSync } from "node:fs";
import { sql } from "drizzle-orm";
import * as z from "zod";
import { findApplication } from "@/lib/estate/applications/find";
import { type Event, findEvent } from "@/lib/estate/event-records/event";
import { query } from "@/lib/kernel/operations/operation";
import { containing, type Database, isoTime, only, rows } from "@/lib/platform/runtime/database";
import { applicationName, archiveEvent, paging, search, timeView } from "@/lib/platform/vocabulary/fields";
import { type Archive, archiveState, findArchive } from "@/lib/release/old-versions/archive";
import { loadArchivePlan, obstacleFor } from "@/lib/release/old-versions/plan";
import { loadRetention, retentionView } from "@/lib/release/old-versions/retention";
import { describeKept, type PassedOver } from "@/lib/release/old-versions/version-outcome";
import { facts, sections, shortTime, table } from "@/lib/text/formats/printing";

const archiveSummary = z.object({
  event: z.string(),
  state: archiveState,
  /** How many versions the file has, and how many of them are archived now. */
  unloaded: z.number(),
  archived: z.number(),
  unloadedAt: timeView.nullable(),
});

export const archiveView = archiveSummary.extend({
  application: z.string(),
  file: z.string(),
  /** There is a file at that path now. */
  atHand: z.boolean(),
  size: z.number(),
  sha256: z.string(),
  volume: z.string(),
  notes: z.string(),
  failure: z.string().nullable(),
  verifiedBy: z.string().nullable(),
  verifiedAt: timeView.nullable(),
  finalizedBy: z.string().nullable(),
  finalizedAt: timeView.nullable(),
  revision: z.number(),
});

export async function viewArchive(
  db: Database,
  event: Event,
  archive: Archive,
): Promise<z.input<typeof archiveView>> {
  const { archived } = only(
    await rows<{ archived: number }>(
      db,
      sql`select count(*)::int as archived from removed_versions where archive_id = ${event.id} and state = 'archived'`,
    ),
  );
  return {
    ...archive,
    event: event.name,
    application: event.application.name,
    atHand: existsSync(archive.file),
    unloaded: event.objectCount,
    archived,
    unloadedAt: event.endedAt,
  };
}

export function describeArchive(archive: z.output<typeof archiveView> & { kept?: PassedOver }): string {
  return sections(
    facts({
      Event: archive.event,
      State: archive.state,
      Failure: archive.failure,
      Versions: `${archive.unloaded} unloaded, ${archive.archived} archived`,
      File: `${archive.file}${archive.atHand ? "" : " (not there now)"}`,
      "SHA-256": archive.sha256,
      Volume: archive.volume,
      Notes: archive.notes,
      Verified: archive.verifiedAt && `${shortTime(archive.verifiedAt)} by ${archive.verifiedBy}`,
      Finalized: archive.finalizedAt && `${shortTime(archive.finalizedAt)} by ${archive.finalizedBy}`,
    }),
    describeKept(archive.kept ?? []).join("\n"),
  );
}

export const showArchive = query({
  name: "archive.show",
  summary: "An archive event's file and state, and the versions that a finalization would pass over now.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({ event: archiveEvent }),
  output: archiveView.extend({
    kept: z.array(z.object({ name: z.string(), type: z.string(), version: z.number(), because: z.string() })),
  }),
  command: {
    words: "archive show",
    arguments: { event: "<event>" },
    print: describeArchive,
  },
  async run({ tx }, input) {
    const event = await findEvent(tx, input.event);
    const archive = await findArchive(tx, event);
    const waiting = ["unloaded", "verified"].includes(archive.state) ? await loadArchivePlan(tx, event) : [];
    const kept = waiting.flatMap((version) => {
      const because = obstacleFor(event, version);
      return because ? { ...version, because } : [];
    });
    return { ...(await viewArchive(tx, event, archive)), kept };
  },
});

export const listArchives = query({
  name: "archive.list",
  summary: "An application's retention rules, and its archives, newest first.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({
    application: applicationName,
    search: search.describe("Part of an archive event's name."),
    ...paging,
  }),
  output: z.object({ retention: retentionView, total: z.number(), items: z.array(archiveSummary) }),
  command: {
    words: "archive list",
    summary: "An application's archives, newest first.",
    arguments: { application: "<app>" },
    flags: { search: false },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        {
          EVENT: (a) => a.event,
          STATE: (a) => a.state,
          UNLOADED: (a) => a.unloaded,
          ARCHIVED: (a) => a.archived,
          AT: (a) => shortTime(a.unloadedAt),
        },
        "No archives.",
      ),
  },
  async run({ tx }, { offset, limit = Infinity, ...input }) {
    const application = await findApplication(tx, input.application);
    const all = await rows<z.input<typeof archiveSummary>>(
      tx,
      sql`select e.name as event, a.state, e.object_count as unloaded, ${isoTime(sql`e.ended_at`)} as "unloadedAt",
            (select count(*)::int from removed_versions where archive_id = e.id and state = 'archived') as archived
          from archives a join events e on e.id = a.event_id
          where e.application_id = ${application.id} and e.name ilike ${containing(input.search ?? "")} order by e.id desc`,
    );
    const retention = await loadRetention(tx, application);
    return { retention, total: all.length, items: all.slice(offset, offset + limit) };
  },
});
