import { sql } from "drizzle-orm";
import * as z from "zod";
import { type Application, findApplication } from "@/lib/estate/applications/find";
import { requireIdle } from "@/lib/estate/applications/in-use";
import { reason } from "@/lib/platform/vocabulary/fields";
import { operation, query } from "@/lib/kernel/operations/operation";
import { listSome, Refusal } from "@/lib/text/refusal";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { lockContents, purgeArchived, removeVersions } from "./remove-versions";
import { matchList, nameOf, obstacle, type Standing } from "./standing";
import { forAudit, sortOut, versionOutcome, versionSelection } from "./version-outcome";

const selection = versionSelection.extend({
  from: z
    .enum(["CONTROL", "ARCHIVE"])
    .default("CONTROL")
    .describe("Whether to purge from CONTROL or from ARCHIVE."),
});

async function select(
  db: Database,
  application: Application,
  { list, from }: z.output<typeof selection>,
): Promise<ReturnType<typeof sortOut>> {
  const place = from === "CONTROL" ? "control" : "archived";
  return sortOut(await matchList(db, application, list), "purged", (version) => obstacle(version, place));
}

/** Whoever purges a secret must know if it can still be read. */
async function noteStillStored(db: Database, versions: readonly Standing[]): Promise<string[]> {
  const stored = await rows<{ id: number }>(
    db,
    sql`select v.id from unnest(${array(
      versions.map(({ id }) => id),
      "int",
    )}) w(id) join versions v on v.id = w.id
        join contents c on c.hash = coalesce(v.source, v.loadable)`,
  );
  const ids = new Set(stored.map(({ id }) => id));
  const names = versions.filter(({ id }) => ids.has(id)).map(nameOf);
  if (names.length === 0) return [];
  return [
    `The bytes of ${listSome(names)} are still stored, since another version, an open event, a displaced file or a save in the editor has them.`,
  ];
}

export const previewPurge = query({
  name: "version.purgePreview",
  summary: "What a purge of versions would take, and what it would pass over.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: selection,
  output: versionOutcome,
  run: async ({ tx }, input) => select(tx, await findApplication(tx, input.application), input),
});

export const purgeVersions = operation({
  name: "version.purge",
  summary:
    "Delete the contents of versions that nothing needs, for good. Their numbers and history stay, in the purge log.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: selection.extend({
    reason: reason.describe("Why, for the purge log."),
    confirm: z.string().describe("The application's name once more, since this cannot be undone."),
  }),
  /** `notes` name the versions whose bytes stay, since something else has them. */
  output: versionOutcome.extend({ notes: z.array(z.string()) }),
  async run({ tx, user, audit }, input) {
    const application = await findApplication(tx, input.application, "for update");
    const { name } = application;
    if (input.confirm.trim().toUpperCase() !== name)
      throw new Refusal(
        "invalid",
        "confirmation-needed",
        `A purge cannot be undone. To confirm it, give the name ${name}.`,
        "confirm",
      );
    await requireIdle(tx, application, `No version of ${name} can be purged`);
    await lockContents(tx);
    const outcome = await select(tx, application, input);
    const removal = { username: user.name, reason: input.reason };
    if (input.from === "ARCHIVE") await purgeArchived(tx, outcome.versions, removal);
    else await removeVersions(tx, application, outcome.versions, { ...removal, state: "purged" });
    const details = { from: input.from, reason: input.reason, ...forAudit(outcome.versions) };
    audit({ action: "version.purged", subject: name, application: name, details });
    return { ...outcome, notes: await noteStillStored(tx, outcome.versions) };
  },
});
