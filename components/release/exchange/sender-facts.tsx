import type { ReactNode } from "react";
import { Route } from "@/components/release/events/route";
import { Time } from "@/components/primitives/ui/time";
import type { OutputOf } from "@/lib/assembly/operations/registry";

/** What a package says of the event that wrote it, as facts. Its names are another installation's, so none is a link. */
export function senderFacts(sender: OutputOf<"workFile.scan">["sender"]): Record<string, ReactNode> {
  if (!sender) return {};
  const approvals = sender.approvals.map(({ user, at, comment }, position) => (
    <div key={position}>
      <span className="font-medium">{user}</span>, <Time at={at} exact />
      {comment && ` “${comment}”`}
    </div>
  ));
  return {
    "Sent by": (
      <>
        {sender.event} of {sender.application}, <Route from={sender.from} to={sender.to} />, added by{" "}
        {sender.addedBy}
      </>
    ),
    "Approved there": (
      <>
        {approvals.length > 0 ? approvals : "By nobody"}
        <div className="text-xs text-muted">
          This is what the package says. It does not count as approval here.
        </div>
      </>
    ),
    "Emergency there": sender.emergency,
  };
}
