import type { ReactNode } from "react";
import { read, tryRead } from "@/components/primitives/operations/read";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { Badge } from "@/components/primitives/ui/badge";
import { TextLink } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";
import { formatBytes } from "@/lib/text/formats/measures";
import type { OutputOf } from "@/lib/assembly/operations/registry";

const SHOWN_DRIFTS = 3;

function Tile({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <section
      aria-label={title}
      className="flex min-w-36 flex-1 flex-col items-start gap-0.5 rounded-lg border bg-surface px-4 py-3 text-sm"
    >
      <h2 className="text-xs font-medium text-muted">{title}</h2>
      {children}
    </section>
  );
}

export function LastVerify({ last }: { last: OutputOf<"system.control">["lastVerify"] }): ReactNode {
  return (
    <>
      <TextLink href="/admin/verify">{last ? <Time at={last.at} /> : "Never"}</TextLink>{" "}
      {last && (
        <Badge tone={last.faults > 0 ? "bad" : "good"}>
          {last.faults > 0 ? counted(last.faults, "fault") : "No faults"}
        </Badge>
      )}
    </>
  );
}

/** How things stand now. Storage and `verify` are about all applications, so only administrators get them. */
export async function Standing(): Promise<ReactNode> {
  const administers = (await read("user.me", {})).rights.includes("administer");
  const { locks, queued, scheduled, jobRuns, checkedLinks, driftedLinks } = await read(
    "dashboard.standing",
    {},
  );
  const drifts = driftedLinks > 0 ? await read("driftCheck.list", { alarming: true }) : [];
  const control = administers ? await tryRead("system.control", {}) : undefined;
  return (
    <div className="flex flex-wrap gap-3">
      <Tile title="Locks">
        <TextLink href={administers ? "/admin/locks" : "/events?view=active"}>
          {locks > 0 ? `${counted(locks, "application")} locked` : "Nothing locked"}
        </TextLink>
      </Tile>
      <Tile title="Queue">
        <TextLink href="/events?view=active">{queued} queued or running</TextLink>
        {scheduled > 0 && <TextLink href="/events?view=scheduled">{scheduled} scheduled</TextLink>}
        {jobRuns > 0 && <TextLink href="/jobs/runs">{counted(jobRuns, "job")} unfinished</TextLink>}
      </Tile>
      <Tile title="Drift">
        {checkedLinks > 0
          ? `${driftedLinks} of ${counted(checkedLinks, "checked link")}`
          : "No checks are scheduled"}
        {drifts.slice(0, SHOWN_DRIFTS).map(({ application, status, drifted, failure }) => (
          <TextLink key={`${application} ${status}`} href={applicationAddress(application)}>
            {application} in {status}: {failure ? "not readable" : counted(drifted, "file")}
          </TextLink>
        ))}
      </Tile>
      {control?.ok && (
        <>
          <Tile title="Storage">
            <TextLink href="/admin/control">
              {formatBytes(control.data.databaseSize)} in the database
            </TextLink>
            {control.data.freeSpace !== null && (
              <span className="text-muted">{formatBytes(control.data.freeSpace)} free</span>
            )}
          </Tile>
          <Tile title="Last verify">
            <LastVerify last={control.data.lastVerify} />
          </Tile>
        </>
      )}
    </div>
  );
}
