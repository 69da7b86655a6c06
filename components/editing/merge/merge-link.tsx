import { GitMerge } from "lucide-react";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import type { EventDetails, Finding } from "@/components/primitives/operations/views";
import { applicationAddress, wizardAddress } from "@/components/primitives/site/addresses";
import { ButtonLink } from "@/components/primitives/ui/button";

/** The way out of a regression, where a merge is one. All of an event's share one read. */
export function MergeLink({ event, finding }: { event: EventDetails; finding: Finding }): ReactNode {
  const { data } = useRead("merge.list", { event: event.name });
  const inWizard = usePathname() === wizardAddress();
  const wanted = data?.items.find(({ name, type }) => name === finding.object && type === finding.type);
  if (!wanted) return null;
  const { name, ...query } = wanted;
  const href = applicationAddress(event.application, `objects/${encodeURIComponent(name)}/merge`, {
    ...query,
    event: event.name,
    wizard: inWizard || undefined,
  });
  return (
    <ButtonLink small variant="primary" href={href} aria-label={`Merge ${name}`}>
      <GitMerge /> Merge
    </ButtonLink>
  );
}
