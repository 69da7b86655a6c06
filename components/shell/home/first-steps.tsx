"use client";

import { Boxes, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { loadSample } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import type { Me } from "@/components/primitives/operations/views";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { Button, ButtonLink } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FailureNotice } from "@/components/primitives/ui/notice";

/** What to do while there is no application. */
export function FirstSteps({ me }: { me: Me }): ReactNode {
  const { run, pending, failure } = useAction();
  if (!me.rights.includes("administer")) {
    return (
      <Card>
        <EmptyState icon={<Boxes />} title="No applications yet">
          An administrator can import one, or load the sample.
        </EmptyState>
      </Card>
    );
  }
  return (
    <>
      <div className="grid gap-5 md:grid-cols-2">
        <Card>
          <EmptyState
            icon={<Boxes />}
            title="Look around first"
            actions={
              <Button
                variant="primary"
                busy={pending}
                onClick={() =>
                  run(loadSample, { goTo: ({ application }) => applicationAddress(application) })
                }
              >
                Load the sample
              </Button>
            }
          >
            ORDERS is a small Natural, COBOL and JCL application with some releases behind it, a change that
            is ready for test, and one that is waiting for your approval.
          </EmptyState>
        </Card>
        <Card>
          <EmptyState
            icon={<Upload />}
            title="Start with your own sources"
            actions={<ButtonLink href="/import">Import an application</ButtonLink>}
          >
            Upload a folder or a zip. Paceline keeps every file byte for byte, and sets up development, test
            and production with the paths between them.
          </EmptyState>
        </Card>
      </div>
      <FailureNotice failure={failure} />
    </>
  );
}
