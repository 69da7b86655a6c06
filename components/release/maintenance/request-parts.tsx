import { CircleCheck, CircleDot, ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/primitives/ui/badge";
import type { Request } from "./request-dialog";

export function RequestStatus({ request }: { request: Request }): ReactNode {
  return (
    <Badge tone={request.closedAt ? "neutral" : "accent"}>
      {request.closedAt ? <CircleCheck /> : <CircleDot />} {request.status.text}
    </Badge>
  );
}

/** Only a web address becomes a link. Anything else that was typed there stays text. */
export function Ticket({ ticket }: { ticket: string }): ReactNode {
  if (!/^https?:\/\/\S+$/i.test(ticket)) return ticket;
  return (
    <a
      href={ticket}
      target="_blank"
      rel="noreferrer"
      className="font-medium wrap-anywhere text-accent hover:underline"
    >
      {ticket.replace(/^https?:\/\//i, "")} <ExternalLink className="inline size-3.5 align-[-2px]" />
    </a>
  );
}
