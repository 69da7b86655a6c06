import { counted } from "./counted";
import {
  markdownAddress,
  type MarkdownColumns,
  markdownRows,
  markdownTable,
  markdownText as text,
} from "./markdown";
import { sections, shortTime } from "./printing";
import { slices } from "./slices";

interface End {
  baseline: string | null;
  status: string;
  at: string | null;
  description: string;
}

/** The operation `baseline.notes` explains the fields. */
interface Notes {
  application: string;
  from: End;
  to: End;
  counts: { added: number; changed: number; removed: number };
  authors: string[];
  approvers: string[];
  requests: { name: string; subject: string; ticket: string; events: string[] }[];
  events: (Record<"name" | "from" | "to" | "at" | "description", string> & {
    effect: "released" | "made" | "undone" | "taken-back";
    authors: string[];
    approvers: string[];
    emergencyBy: string | null;
  })[];
  objects: { name: string; type: string; change: string; before: number | null; after: number | null }[];
  interfaces: { name: string; type: string; changes: string[] }[];
  uncompared: number;
}

export const effectLabels: Record<Notes["events"][number]["effect"], string> = {
  released: "Released",
  made: "Made the versions",
  undone: "Undone",
  "taken-back": "Taken back",
};

export function describeEnd({ baseline, status, at }: Notes["from"]): string {
  const held = at ? `${status} at ${shortTime(at)}` : `${status} now`;
  return baseline ? `${baseline} (${held})` : held;
}

export function describeCounts({ added, changed, removed }: Notes["counts"]): string {
  return added + changed + removed === 0
    ? "Both have the same versions."
    : `${counted(added, "object")} added, ${changed} changed and ${removed} removed.`;
}

export function describeApproval({ approvers, emergencyBy }: Notes["events"][number]): string {
  return [...approvers, ...(emergencyBy ? [`emergency release by ${emergencyBy}`] : [])].join(", ");
}

export function describeUncompared(count: number): string {
  return `The interfaces of ${counted(count, "changed object")} were not compared: too many changed, or a version is archived or purged.`;
}

const objectColumns: MarkdownColumns<Notes["objects"][number]> = {
  Object: ({ name }) => text(name),
  Type: ({ type }) => text(type),
  Change: ({ change }) => change,
  From: ({ before }) => `${before ?? ""}`,
  To: ({ after }) => `${after ?? ""}`,
};

/** The text in pieces. Nothing that a user wrote starts a line, and all of it is escaped. */
export function* notesAsMarkdown(notes: Notes): Generator<string> {
  const { application, from, to, counts, events, requests, objects, interfaces } = notes;
  const unlisted = counts.added + counts.changed + counts.removed - objects.length;
  const list = (names: string[]): string => text(names.join(", ")) || "none";
  yield sections(
    `# Release notes of ${text(application)}: ${text(from.baseline ?? describeEnd(from))} to ${text(to.baseline ?? describeEnd(to))}`,
    [
      `- From: ${text(describeEnd(from))}`,
      `- To: ${text(describeEnd(to))}`,
      ...(to.description ? [`- Description: ${text(to.description)}`] : []),
      `- Authors: ${list(notes.authors)}`,
      `- Approvers: ${list(notes.approvers)}`,
    ].join("\n"),
    describeCounts(counts),
    requests.length > 0 &&
      `## Requests\n\n${markdownTable(requests, {
        Request: ({ name }) => text(name),
        Subject: ({ subject }) => text(subject),
        Ticket: ({ ticket }) => markdownAddress(ticket),
        Events: ({ events }) => list(events),
      })}`,
    events.length > 0 &&
      `## Events\n\n${markdownTable(events, {
        Event: ({ name }) => text(name),
        Effect: ({ effect }) => effectLabels[effect],
        Path: (event) => text(`${event.from} → ${event.to}`),
        When: ({ at }) => shortTime(at) ?? "",
        Description: ({ description }) => text(description),
        Authors: ({ authors }) => text(authors.join(", ")),
        Approvers: (event) => text(describeApproval(event)),
      })}`,
    (interfaces.length > 0 || notes.uncompared > 0) && "## Changed interfaces",
    ...interfaces.map(
      ({ name, type, changes }) =>
        `### ${text(`${name} (${type})`)}\n\n${changes.map((change) => `- ${text(change)}`).join("\n")}`,
    ),
    notes.uncompared > 0 && describeUncompared(notes.uncompared),
    objects.length > 0 && `## Objects\n\n${markdownTable([], objectColumns)}`,
  );
  for (const some of slices(objects, 2000)) yield markdownRows(some, objectColumns);
  if (unlisted > 0) yield `\n\nNot listed here: ${counted(unlisted, "more object")}.`;
}
