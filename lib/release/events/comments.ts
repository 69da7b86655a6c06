import { sql } from "drizzle-orm";
import * as z from "zod";
import { comments } from "@/db/comments";
import { auditOf, type Event, findEvent } from "@/lib/estate/event-records/event";
import { operation, query } from "@/lib/kernel/operations/operation";
import { type Database, isoTime, only, rows } from "@/lib/platform/runtime/database";
import { eventName, objectName, text, whichType } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";
import { loadPlan } from "./show-plan";

const commentView = z.object({
  id: z.number(),
  user: z.string(),
  at: z.string(),
  text: z.string(),
  object: z.string().nullable(),
  type: z.string().nullable(),
  line: z.number().nullable(),
  /** The plan no longer has the source that it was about. */
  outdated: z.boolean(),
});

function loadComments(db: Database, event: Event, id?: number): Promise<z.output<typeof commentView>[]> {
  return rows(
    db,
    sql`select c.id::int, c.username as user, ${isoTime(sql`c.at`)} as at, c.text, c.object_name as object, c.object_type as type, c.line,
          c.source is not null and not exists (
            select from objects o join plan_entries e on e.event_id = c.event_id and e.object_id = o.id
            where o.application_id = ${event.applicationId} and o.name = c.object_name and coalesce(e.source, e.loadable) = c.source) as outdated
        from comments c where c.event_id = ${event.id} and ${id === undefined ? sql`true` : sql`c.id = ${id}`} order by c.id`,
  );
}

export const listComments = query({
  name: "event.comments",
  summary: "The comments on an event, oldest first.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({ event: eventName }),
  output: z.array(commentView),
  run: async ({ tx }, input) => loadComments(tx, await findEvent(tx, input.event)),
});

export const addComment = operation({
  name: "event.comment",
  summary:
    "Comment on an event, or on a line of an object in its plan. It changes neither the event nor its approvals.",
  right: "sign-in",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({
    event: eventName,
    text: text(10_000).trim().min(1, "write something first").describe("The comment."),
    object: objectName.optional().describe("The object of the plan that it is about."),
    type: whichType,
    line: z.int32().min(1).optional().describe("The line of that object."),
  }),
  output: commentView,
  async run({ tx, user, audit }, { object, type, line, ...input }) {
    const event = await findEvent(tx, input.event);
    if (line && !object)
      throw new Refusal("invalid", "object-needed", "Say which object the line is in.", "object");
    const [entry, other] = object
      ? await loadPlan(tx, event, {
          where: sql`o.name = ${object} and e.type = coalesce(${type ?? null}, e.type)`,
          offset: 0,
        })
      : [];
    if (object && !entry)
      throw new Refusal(
        "not-found",
        "not-in-plan",
        `${object} is not in the plan of ${event.name}.`,
        "object",
      );
    if (other)
      throw new Refusal(
        "invalid",
        "ambiguous-object",
        `The plan has ${object} as ${entry?.type} and ${other.type}. Say which type.`,
        "type",
      );

    const values = {
      eventId: event.id,
      username: user.name,
      text: input.text,
      objectName: entry?.name,
      objectType: entry?.type,
      line,
      source: entry?.hash,
    };
    const { id } = only(await tx.insert(comments).values(values).returning({ id: comments.id }));
    audit(auditOf(event, "commented", { text: input.text, object, line }));
    return only(await loadComments(tx, event, id));
  },
});
