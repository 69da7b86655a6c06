import { ArrowDown } from "lucide-react";
import type { ReactNode } from "react";
import type { Application, EventSummary, LinkedStatus } from "@/components/primitives/operations/views";
import { Connectors } from "./connectors";
import { Promotion } from "./promotion";
import { promotions, stagesOf } from "./stages";
import { StatusCard } from "./status-card";

interface Props {
  application: Application;
  /** A moment in the past. Nothing can be promoted from there. */
  at: string | undefined;
  openEvents: EventSummary[];
}

export function Pipeline({ application, at, openEvents }: Props): ReactNode {
  const forward = promotions(application);
  const stages = stagesOf(application);
  const deployed = application.statuses.some(({ type, objects }) => type === "test" && objects > 0);
  const checkedOut = application.statuses.some(({ type, objects }) => type === "development" && objects > 0);
  // After an import without a check-out, CONTROL is the only origin that has anything for a first release.
  const control = application.statuses.filter(({ type }) => type === "control" && !deployed && !checkedOut);
  const columns = [[...control, ...(stages[0] ?? [])], ...stages.slice(1)];
  const pathsFrom = ({ name }: LinkedStatus): typeof forward =>
    forward.filter(
      ({ from, to }) => from === name && (name !== "CONTROL" || stages[1]?.some((next) => next.name === to)),
    );

  return (
    <div className="overflow-x-auto pb-1">
      <div className="relative flex gap-2 max-lg:flex-col lg:min-w-min lg:gap-14">
        <Connectors paths={columns.flat().flatMap(pathsFrom)} />
        {columns.map((statuses, column) => (
          <div key={column} className="flex flex-col gap-4 max-lg:gap-2 lg:w-0 lg:min-w-68 lg:flex-1">
            {column > 0 && <ArrowDown className="mx-auto text-muted lg:hidden" />}
            {statuses.map((status) => (
              <StatusCard key={status.name} application={application.name} status={status} at={at}>
                {!at &&
                  pathsFrom(status).map((path) => (
                    <Promotion
                      key={path.to}
                      path={path}
                      events={openEvents.filter(({ from, to }) => from === path.from && to === path.to)}
                    />
                  ))}
              </StatusCard>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}
