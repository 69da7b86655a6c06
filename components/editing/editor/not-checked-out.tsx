import { FolderInput } from "lucide-react";
import type { ReactNode } from "react";
import { CheckOutDialog } from "./check-out-dialog";
import { type Source, sourcesOf } from "./check-out-sources";
import { read, tryRead } from "@/components/primitives/operations/read";
import { objectAddress } from "@/components/primitives/site/addresses";
import { ButtonLink } from "@/components/primitives/ui/button";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { formatListEntry } from "@/lib/text/formats/object-list";
import { StartEvent } from "./start-event";
import type { FileAddress } from "./views";

/** Maintenance mends what production runs, so it does not start from the latest version as development does. */
async function maintenanceSources({
  application,
  status,
  name,
  type,
}: FileAddress): Promise<Source[] | undefined> {
  const { statuses } = await read("application.show", { application });
  if (!statuses.some((each) => each.name === status && each.type === "maintenance")) return undefined;
  const object = await tryRead("object.show", { application, name, type: type || undefined });
  return object.ok ? sourcesOf(object.data) : [];
}

function describeSource(status: string, sources: Source[] | undefined): string {
  const lead = `An event from CONTROL to ${status} checks out`;
  if (!sources) return `${lead} its latest version.`;
  const [first] = sources;
  return first?.inProduction
    ? `${lead} version ${first.version}, which ${first.status} holds.`
    : `No production status holds it. ${lead} the version that you choose.`;
}

export async function NotCheckedOut({
  address,
  hasPath,
}: {
  address: FileAddress;
  hasPath: boolean;
}): Promise<ReactNode> {
  const { application, status, name, type } = address;
  const sources = await maintenanceSources(address);
  const checkOut = sources ? (
    <CheckOutDialog
      application={application}
      status={status}
      list={formatListEntry({ name, type })}
      sources={sources}
    />
  ) : (
    <StartEvent object={address} from="CONTROL" to={status} verb="Check out" />
  );
  return (
    <div className="py-12">
      <EmptyState
        icon={<FolderInput />}
        title={`${name} is not in ${status}`}
        heading="h1"
        actions={
          <>
            {hasPath && checkOut}
            <ButtonLink href={objectAddress(application, address)}>Back to {name}</ButtonLink>
          </>
        }
      >
        {describeSource(status, sources)}{" "}
        {hasPath
          ? "Once that has been approved and has run, you can edit the file here."
          : `${application} has no such path yet. An administrator can add it.`}
      </EmptyState>
    </div>
  );
}
