import { and, sql } from "drizzle-orm";
import * as z from "zod";
import { named, pageOf, range } from "@/lib/admin/inventory/criteria";
import { versionColumns } from "@/lib/admin/inventory/print-versions";
import { query } from "@/lib/kernel/operations/operation";
import { isoTime } from "@/lib/platform/runtime/database";
import { paging } from "@/lib/platform/vocabulary/fields";
import { shortTime, table } from "@/lib/text/formats/printing";

const entry = z.object({
  application: z.string(),
  name: z.string(),
  type: z.string(),
  version: z.number(),
  state: z.enum(["archived", "purged", "deactivated"]),
  username: z.string(),
  at: z.string(),
  reason: z.string(),
});

export const listVersionLogs = query({
  name: "version.logs",
  summary:
    "The versions that are archived, purged or deactivated, across applications and newest first: by whom, when and why.",
  right: "sign-in",
  access: { kind: "versions", needs: "list" },
  input: z.object({ application: range, name: range, ...paging }),
  output: z.object({ total: z.number(), items: z.array(entry) }),
  command: {
    words: "history logs",
    arguments: { application: "[application]", name: "[name]" },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        {
          ...versionColumns,
          STATE: (each) => each.state,
          BY: (each) => each.username,
          AT: (each) => shortTime(each.at),
          REASON: (each) => each.reason,
        },
        "Nothing matches.",
      ),
  },
  run: ({ tx }, input) =>
    pageOf<z.output<typeof entry>>(
      tx,
      {
        columns: sql`a.name as application, o.name, v.type, v.number as version, l.state, l.username, ${isoTime(sql`l.at`)} as at, l.reason`,
        from: sql`(select version_id, state, username, at, reason from removed_versions
                   union all select version_id, 'deactivated', username, at, reason from deactivated_versions) l
          join versions v on v.id = l.version_id join objects o on o.id = v.object_id join applications a on a.id = o.application_id`,
        where: and(named(sql`a.name`, input.application), named(sql`o.name`, input.name)),
        order: sql`l.at desc, v.id, l.state`,
      },
      input,
    ),
});
