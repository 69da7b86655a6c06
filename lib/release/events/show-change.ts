import { sql } from "drizzle-orm";
import * as z from "zod";
import { findEvent } from "@/lib/estate/event-records/event";
import { contentColumns, type ObjectContents } from "@/lib/estate/objects/object-contents";
import { loadSourceText, sourceText } from "@/lib/estate/objects/source-text";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { query } from "@/lib/kernel/operations/operation";
import { rows } from "@/lib/platform/runtime/database";
import { eventName, objectName, typeCode } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { Refusal } from "@/lib/text/refusal";

export const showChange = query({
  name: "event.change",
  summary: "One object of an event's plan: what the destination holds, and what would replace it.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  forPages: true,
  input: z.object({ event: eventName, name: objectName, type: typeCode }),
  output: z.object({ before: sourceText.nullable(), after: sourceText.nullable() }),
  async run({ tx }, input) {
    const event = await findEvent(tx, input.event);
    const [entry] = await rows<ObjectContents & { replaced: ObjectContents | null }>(
      tx,
      sql`select ${contentColumns("e")}, (select to_json(r) from (select ${contentColumns("v")} from versions v where v.id = e.replaces_id) r) as replaced
          from objects o join plan_entries e on e.object_id = o.id and e.event_id = ${event.id}
          where o.application_id = ${event.applicationId} and o.name = ${input.name} and o.namespace = ${objectType(input.type).namespace}`,
    );
    if (!entry)
      throw new Refusal(
        "not-found",
        "not-in-plan",
        `${input.name} is not in the plan of ${event.name}.`,
        "name",
      );
    return {
      before: entry.replaced && (await loadSourceText(tx, entry.replaced)),
      after: kindOf(event).removes ? null : await loadSourceText(tx, entry),
    };
  },
});
