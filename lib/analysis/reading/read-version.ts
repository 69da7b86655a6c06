import { sql } from "drizzle-orm";
import { z } from "zod";
import { loadVersions } from "@/lib/analysis/builds/build";
import { CheckedStatus } from "@/lib/analysis/faults/checked-status";
import { inStatus, type StatusView, viewStatus } from "@/lib/analysis/xref/find-member";
import type { Member } from "@/lib/analysis/xref/shelf";
import { findVersion, versionAddress } from "@/lib/estate/objects/find-version";
import { LARGEST_SHOWN } from "@/lib/estate/objects/source-text";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { objectName, whichType } from "@/lib/platform/vocabulary/fields";
import type { Source } from "@/lib/text/checking/source";
import type { Unit } from "@/lib/text/checking/unit";
import { Refusal } from "@/lib/text/refusal";

export const readingAddress = inStatus.extend({
  name: objectName,
  type: whichType,
  version: versionAddress.shape.version.describe("This version, in place of the one that the status holds."),
});

export interface VersionReading extends StatusView {
  member: Member;
  unit: Unit | undefined;
  checked: CheckedStatus;
  memberOf(source: Source): Member;
}

/** A version with the subordinates that a status holds. */
export async function readVersion(
  db: Database,
  address: z.output<typeof readingAddress>,
): Promise<VersionReading> {
  const view = await viewStatus(db, address);
  const { id } = await findVersion(db, { ...address, status: address.version ? undefined : address.status });
  const member = (await loadVersions(db, [id])).get(id) as Member;
  await requireShowable(db, member);
  const checked = new CheckedStatus(db, view.finder, { binding: "rebuilt" });
  const { units, memberOf } = await checked.units([member]);
  return { ...view, member, unit: units[0], checked, memberOf };
}

/** Knowing every use of every field takes about 40 times the source's size in memory. */
async function requireShowable(db: Database, { name, source }: Member): Promise<void> {
  const [stored] = await rows<{ size: number }>(db, sql`select size from contents where hash = ${source}`);
  if (stored && stored.size > LARGEST_SHOWN)
    throw new Refusal(
      "invalid",
      "too-large",
      `${name} is larger than ${LARGEST_SHOWN / 2 ** 20} MB, so its fields cannot be shown. It is still checked in events.`,
      "name",
    );
}
