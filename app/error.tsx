"use client";

import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button, ButtonLink } from "@/components/primitives/ui/button";
import { EmptyState } from "@/components/primitives/ui/empty-state";

export default function ErrorPage({ retry }: { retry: () => void }): ReactNode {
  return (
    <main className="px-4 py-16">
      <EmptyState
        icon={<TriangleAlert />}
        title="This page could not be shown"
        heading="h1"
        actions={
          <>
            <Button variant="primary" onClick={retry}>
              Try again
            </Button>
            <ButtonLink href="/">Home</ButtonLink>
          </>
        }
      >
        The connection was lost, or Paceline met a fault. If it stays, ask the operator to look at the log.
      </EmptyState>
    </main>
  );
}
