import {
  Archive,
  Code,
  FlaskConical,
  Folder,
  GitBranch,
  type LucideIcon,
  Server,
  Wrench,
} from "lucide-react";
import type { ReactNode } from "react";
import type { LinkedStatus } from "@/components/primitives/operations/views";
import { applicationAddress, eventAddress } from "@/components/primitives/site/addresses";
import { CopyButton } from "@/components/primitives/ui/copy-button";
import { Link, TextLink } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";
import { Drift } from "@/components/release/production/drift";
import { isDeployed } from "./stages";

const icons: Partial<Record<LinkedStatus["type"], LucideIcon>> = {
  development: Code,
  maintenance: Wrench,
  test: FlaskConical,
  production: Server,
};

interface Props {
  application: string;
  status: LinkedStatus;
  at: string | undefined;
  children: ReactNode;
}

export function StatusCard({ application, status, at, children }: Props): ReactNode {
  const { name, type, link, objects, lastEvent } = status;
  const Icon = icons[type] ?? Archive;
  return (
    <section aria-label={name} data-status={name} className="relative rounded-lg border bg-surface shadow-xs">
      <div className="flex flex-col gap-1.5 px-4 py-3">
        <div className="flex items-center gap-2">
          <Icon className="text-muted" />
          <h2 className="truncate font-semibold">{name}</h2>
          <Link
            href={applicationAddress(application, "objects", { status: name, at })}
            className="ml-auto text-sm font-medium whitespace-nowrap text-accent hover:underline"
          >
            {counted(objects, "object")}
          </Link>
        </div>
        <div className="text-sm text-muted">
          {lastEvent ? (
            <>
              Changed <Time at={lastEvent.at} /> by{" "}
              <TextLink href={eventAddress(lastEvent.name)} className="underline">
                {lastEvent.name}
              </TextLink>
            </>
          ) : (
            "No event has put anything here"
          )}
        </div>
        {link ? (
          <div className="-my-1 -mr-2 flex items-center gap-1.5 text-muted">
            {link.location.kind === "git" ? <GitBranch /> : <Folder />}
            {/* Right to left, so that a long path is cut at its start. */}
            <code dir="rtl" title={link.shownAs} className="truncate text-xs">
              <bdi>{link.shownAs}</bdi>
            </code>
            <CopyButton text={link.location.path} label={`Copy the location of ${name}`} />
          </div>
        ) : (
          <div className="text-sm text-muted">Keeps every version, and counts each object&apos;s latest.</div>
        )}
        {!at && isDeployed(status) && <Drift application={application} status={name} />}
      </div>
      {children}
    </section>
  );
}
