import { sql } from "drizzle-orm";
import { z } from "zod";
import { CheckedStatus, isCheckable } from "@/lib/analysis/faults/checked-status";
import { withoutNow } from "@/lib/analysis/faults/verdict";
import type { StatusView } from "@/lib/analysis/xref/find-member";
import { type Member, memberColumns, memberKey } from "@/lib/analysis/xref/shelf";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import { manyRows } from "@/lib/platform/runtime/database";
import { slices } from "@/lib/text/formats/slices";

export const heldFault = z.object({
  name: z.string(),
  type: z.string(),
  version: z.number(),
  code: z.string(),
  line: z.number(),
  message: z.string(),
});

const CHUNK = 5000;

/**
 * What is wrong with the sources that a status holds, as they were built. It reads at most `mostRead` objects that have no
 * verdict yet, and counts the rest as `unread`.
 */
export async function findHeldFaults(
  { tx: db, apart }: Pick<ReadContext, "tx" | "apart">,
  { finder, linker }: StatusView,
  mostRead: number,
): Promise<{ faults: z.output<typeof heldFault>[]; unread: number }> {
  const held = await manyRows<Member>(
    db,
    sql`select ${memberColumns}, ${linker.scope.own.application.name}::text as application
        from (${linker.scope.own.versions()}) h join versions v on v.id = h.version_id join objects o on o.id = v.object_id`,
  );
  const members = held.filter(isCheckable).sort((a, b) => (a.name < b.name ? -1 : 1));
  const status = new CheckedStatus(db, finder, { binding: "as-built", mostRead, storeThrough: apart });
  const faults: z.output<typeof heldFault>[] = [];
  for (const chunk of slices(members, CHUNK)) {
    const verdicts = await status.verdicts(chunk);
    for (const member of chunk)
      for (const fault of verdicts.get(memberKey(member))?.faults ?? [])
        faults.push({
          name: member.name,
          type: member.type,
          version: member.version ?? 0,
          ...withoutNow(fault),
        });
  }
  return { faults, unread: status.passedOver };
}
