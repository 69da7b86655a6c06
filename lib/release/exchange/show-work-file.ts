import { eq } from "drizzle-orm";
import * as z from "zod";
import { receivedFiles, sentFiles } from "@/db/exchange";
import { findEvent } from "@/lib/estate/event-records/event";
import { query } from "@/lib/kernel/operations/operation";
import { fileRefusal } from "@/lib/platform/locations/folder/inside";
import { hashOfFile } from "@/lib/platform/uploads/read-bundle";
import { COPIED } from "@/lib/platform/vocabulary/event-states";
import { eventName, timeView } from "@/lib/platform/vocabulary/fields";
import { sender } from "@/lib/release/work-files/package";
import { describeSender } from "@/lib/release/work-files/print-load-report";
import { facts, sections, shortTime } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

const about = z.object({ kind: z.enum(["package", "systrans"]), sha256: z.string() });
const output = z.object({
  event: z.string(),
  /** Null until the run has placed the versions, and again once the event is undone. */
  sent: about.extend({ file: z.string(), size: z.number() }).nullable(),
  /** It had written a file when it was undone. Copies of that may be elsewhere. */
  withdrawn: z.boolean(),
  received: about
    .extend({ fileName: z.string(), sender: sender.nullable(), username: z.string(), at: timeView })
    .nullable(),
});

export const showWorkFile = query({
  name: "workFile.show",
  summary:
    "The work file or package that an event wrote, and the one that it was loaded from with the sender's approvals.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({ event: eventName }),
  output,
  command: {
    words: "workfile show",
    arguments: { event: "<event>" },
    print: ({ sent, received, withdrawn }) =>
      sections(
        received !== null &&
          facts({
            "Loaded from": received.fileName,
            By: `${received.username}, ${shortTime(received.at)}`,
            "SHA-256": received.sha256,
          }),
        describeSender(received?.sender ?? null).join("\n"),
        sent !== null && facts({ Wrote: sent.file, "SHA-256": sent.sha256 }),
        withdrawn && "It has been undone, so its file is no longer given out.",
      ) || "It has no work file.",
  },
  async run({ tx }, input) {
    const event = await findEvent(tx, input.event);
    const [sent = null] = await tx.select().from(sentFiles).where(eq(sentFiles.eventId, event.id));
    const [received = null] = await tx
      .select()
      .from(receivedFiles)
      .where(eq(receivedFiles.eventId, event.id));
    const stands = event.step >= COPIED && event.state !== "backed-out";
    return {
      event: event.name,
      sent: stands ? sent : null,
      withdrawn: sent !== null && event.undoneAt !== null,
      received,
    };
  },
});

/** The file to hand out, once it is seen to be the one that the run wrote. `signal` ends the reading. */
export async function fileToSend(
  { event, sent, withdrawn }: z.output<typeof output>,
  signal?: AbortSignal,
): Promise<NonNullable<typeof sent>> {
  if (withdrawn)
    throw new Refusal(
      "conflict",
      "event-undone",
      `${event} has been undone, so its work file is no longer given out.`,
    );
  if (!sent)
    throw new Refusal(
      "not-found",
      "no-work-file",
      `${event} has no work file. An event writes one when it runs to an external status, or with WORKFILE,Y.`,
    );
  const sha256 = await hashOfFile(sent.file, signal).catch((error) => {
    throw fileRefusal(sent.file, "read", error);
  });
  if (sha256 === sent.sha256) return sent;
  throw new Refusal(
    "conflict",
    "file-altered",
    `${sent.file} has been altered since ${event} wrote it. Send the versions again, with a new event.`,
  );
}
