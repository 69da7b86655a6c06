import { ChevronRight } from "lucide-react";
import { useRouter, useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { Route } from "@/components/release/events/route";
import { useRead } from "@/components/primitives/operations/use-read";
import type { Application, Path } from "@/components/primitives/operations/views";
import { promotions } from "@/components/release/pipeline/stages";
import { wizardAddress } from "@/components/primitives/site/addresses";
import { ButtonLink } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { SelectField } from "@/components/primitives/ui/fields";
import { Link } from "@/components/primitives/ui/link";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { StepBar } from "./steps";

function Paths({ title, paths }: { title: string; paths: Path[] }): ReactNode {
  const named = useSearchParams().get("named");
  if (paths.length === 0) return null;
  return (
    <Card title={title}>
      <ul className="divide-y">
        {paths.map((path) => (
          <li key={`${path.from} ${path.to}`}>
            <Link
              href={wizardAddress({ ...path, named })}
              className="flex items-center gap-3 px-4 py-2.5 text-sm -outline-offset-2 hover:bg-canvas"
            >
              <span className="flex-1 font-medium">
                <Route from={path.from} to={path.to} />
              </span>
              <span className="truncate text-muted max-sm:hidden">
                {path.authorizers.length > 0
                  ? `Approved by ${path.authorizers.join(" or ")}`
                  : "No authorizer"}
              </span>
              <ChevronRight className="text-muted" />
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function RouteStep(props: {
  chosen: string | undefined;
  application: Application | undefined;
}): ReactNode {
  const named = useSearchParams().get("named");
  const router = useRouter();
  const { data: all, error } = useRead("application.list", {});
  const only = !props.chosen && all?.length === 1 ? all[0]?.name : undefined;
  const sole = useRead("application.show", { application: only ?? "" }, { enabled: !!only });
  const application = props.application ?? sole.data;
  const forward = application ? promotions(application).filter(({ from }) => from !== "CONTROL") : [];
  const order = (path: Path): number =>
    application?.statuses.findIndex(({ name }) => name === path.from) ?? 0;
  const others = application?.paths.filter((path) => path.runnable && !forward.includes(path)) ?? [];
  return (
    <>
      <PageHeader title="New event">
        Choose the application, and the path to move its objects along.
      </PageHeader>
      <StepBar current="route" open={[]} />
      <FailureNotice failure={error} />
      {all?.length === 0 ? (
        <Card>
          <EmptyState
            title="No applications yet"
            actions={<ButtonLink href="/applications">Add one</ButtonLink>}
          >
            An event moves the objects of an application.
          </EmptyState>
        </Card>
      ) : (
        <div className="max-w-xs">
          <SelectField
            name="application"
            label="Application"
            choices={[["", "Choose…"], ...(all ?? []).map(({ name }) => name)]}
            value={props.chosen ?? only ?? ""}
            onChange={({ target }) => router.replace(wizardAddress({ application: target.value, named }))}
          />
        </div>
      )}
      <div className="grid items-start gap-5 lg:grid-cols-2">
        <Paths title="Promote" paths={forward.toSorted((a, b) => order(a) - order(b))} />
        <Paths title="Other paths" paths={others} />
      </div>
      {application && forward.length + others.length === 0 && (
        <EmptyState title={`${application.name} has no paths`}>
          An administrator can add them in its settings.
        </EmptyState>
      )}
    </>
  );
}
