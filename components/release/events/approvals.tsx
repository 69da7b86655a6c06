import { CircleCheck, CircleSlash } from "lucide-react";
import type { ReactNode } from "react";
import type { EventDetails } from "@/components/primitives/operations/views";
import { Time } from "@/components/primitives/ui/time";

export function Approvals({ event: { approvals } }: { event: EventDetails }): ReactNode {
  if (approvals.length === 0) return null;
  return (
    <ul aria-label="Approvals" className="flex flex-col gap-1 text-sm">
      {approvals.map(({ user, at, comment, counts }) => (
        <li key={user} className="flex gap-2">
          {counts ? (
            <CircleCheck className="mt-0.5 text-good" />
          ) : (
            <CircleSlash className="mt-0.5 text-muted" />
          )}
          <span className="wrap-anywhere whitespace-pre-line">
            <span className="font-medium">{user}</span>{" "}
            <span className="text-muted">
              approved <Time at={at} />
              {!counts && ", which no longer counts"}
            </span>
            {comment && ` “${comment}”`}
          </span>
        </li>
      ))}
    </ul>
  );
}
