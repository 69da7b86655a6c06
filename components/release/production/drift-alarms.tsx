"use client";

import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { TextLink } from "@/components/primitives/ui/link";
import { Notice } from "@/components/primitives/ui/notice";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";
import type { OutputOf } from "@/lib/assembly/operations/registry";

/** What the scheduled checks have found, for the home page. */
export function DriftAlarms({ first }: { first: OutputOf<"driftCheck.list"> }): ReactNode {
  const alarms = useRead("driftCheck.list", { alarming: true }, { every: 10_000 }).data ?? first;
  if (alarms.length === 0) return null;
  return (
    <Notice tone="warn" title="Drift">
      {alarms.map(({ application, status, drifted, driftedSince, failure }) => (
        <p key={`${application} ${status}`}>
          <TextLink href={applicationAddress(application, "production")}>
            {application} in {status}
          </TextLink>
          {failure
            ? ` could not be checked: ${failure}`
            : ` has ${counted(drifted, "drifted file")}, first seen `}
          {!failure && driftedSince && <Time at={driftedSince} />}
        </p>
      ))}
    </Notice>
  );
}
