import { FileCheck } from "lucide-react";
import type { ReactNode } from "react";
import { withQuery } from "@/components/primitives/site/addresses";
import { buttonClass } from "@/components/primitives/ui/button";

/** The report is a page of its own, outside the application, so that it prints and saves as it is. */
export function EvidenceLink({ event }: { event: string }): ReactNode {
  return (
    <a href={withQuery("/api/v1/download/evidence.html", { event })} className={buttonClass()}>
      <FileCheck /> Evidence
    </a>
  );
}
