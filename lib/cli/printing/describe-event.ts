import type { Session } from "@/lib/assembly/commands/session";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { tell } from "@/lib/cli/terminal/output";
import { describeSchedule } from "@/lib/estate/event-records/schedule";
import { stepNames } from "@/lib/platform/vocabulary/event-states";
import { counted } from "@/lib/text/formats/counted";
import { commitLabels } from "@/lib/text/formats/git-names";
import { describeOriginChanges, ORIGIN_CHANGES_SHOWN } from "@/lib/text/formats/origin-changes";
import { facts, sections, shortTime, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

export function describeEvent(event: OutputOf<"event.show">): string {
  const approvers = event.approvals.filter(({ counts }) => counts).map(({ user }) => user);
  return sections(
    facts({
      Event: event.name,
      Description: event.description,
      Route: `${event.application}: ${event.from} → ${event.to} (${event.options.transfer})`,
      State: event.undoneBy
        ? `${event.state} (${event.undoneWithGroup ? "taken back with its group" : `undone by ${event.undoneBy}`})`
        : event.state,
      Request: event.request,
      Group: event.group,
      Schedule: event.schedule && describeSchedule(event.schedule),
      Emergency: event.emergency && `by ${event.emergency.user}: ${event.emergency.reason}`,
      Review:
        event.emergency &&
        (event.review
          ? `${event.review.accepted ? "accepted" : "objected to"} by ${event.review.user}`
          : "still owed"),
      Step: event.step > 0 ? `${event.step}, ${stepNames[event.step - 1]}` : null,
      Failure: event.failure,
      Rejected: event.rejection && `by ${event.rejection.user}: ${event.rejection.comment}`,
      Plan: event.planHash,
      Authors: event.authors.join(", "),
      Approvals: `${approvers.length} of ${event.approvalsRequired}${approvers.length > 0 ? ` (${approvers.join(", ")})` : ""}`,
    }),
    event.commits
      .map(({ purpose, commit, location }) => `${commitLabels[purpose]} ${commit} in ${location}`)
      .join("\n"),
    table(
      event.plan,
      {
        NAME: (entry) => entry.name,
        TYPE: (entry) => entry.type,
        VERSION: (entry) => entry.version ?? "new",
        REPLACES: (entry) => entry.replaces,
        CHANGE: (entry) => entry.change,
        REASON: (entry) => entry.reason,
      },
      "It has no plan until it is validated.",
    ),
    describeFindings(event.findings),
    event.report.map(({ at, text }) => `${shortTime(at)}  ${text}`).join("\n"),
  );
}

export function describeFindings(findings: OutputOf<"event.show">["findings"]): string {
  return findings
    .map(
      ({ severity, code, message, waiver }) =>
        `${severity} ${code}: ${message}${waiver ? ` Waived by ${waiver.user}: ${waiver.reason}` : ""}`,
    )
    .join("\n");
}

/** Says so on standard error where the origin is no longer what the plan took, or cannot be read. */
export async function tellOriginChanges({ call }: Pick<Session, "call">, event: string): Promise<void> {
  try {
    const found = await call("event.originChanges", { event, limit: ORIGIN_CHANGES_SHOWN });
    if (found.total === 0) return;
    const { title, changes, outcome } = describeOriginChanges(found);
    tell(`${title}: ${changes} ${outcome}`);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    tell(`The plan could not be compared with its origin: ${error.message}`);
  }
}

const WARNINGS_SHOWN = 5;

/** Approving may be what validates an event, and then nobody has seen these. */
export function describeWarnings(event: string, { items, counts }: OutputOf<"event.findings">): string[] {
  const shown = items.filter(({ severity }) => severity === "warning").slice(0, WARNINGS_SHOWN);
  const lines = shown.map(({ code, message }) => `warning ${code}: ${message}`);
  if (counts.warnings === shown.length) return lines;
  return [...lines, `"paceline event show ${event}" lists all ${counted(counts.warnings, "warning")}.`];
}
