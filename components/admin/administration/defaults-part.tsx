"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import type { Defaults } from "@/components/primitives/site/site";
import { Card } from "@/components/primitives/ui/card";
import { EditDialog } from "@/components/primitives/ui/edit-dialog";
import type { FormValues } from "@/components/primitives/ui/form";

interface PartProps {
  title: string;
  defaults: Defaults;
  part: keyof Defaults["revisions"];
  /** When it holds. */
  description: string;
  valuesOf: (form: FormValues) => object;
  shown: ReactNode;
  children: ReactNode;
}

export function DefaultsPart({
  title,
  defaults,
  part,
  description,
  valuesOf,
  shown,
  children,
}: PartProps): ReactNode {
  return (
    <Card
      title={title}
      padded
      actions={
        <EditDialog
          name={title.toLowerCase()}
          description={description}
          submit={(form) =>
            change("defaults.set", { [part]: valuesOf(form), revision: defaults.revisions[part] })
          }
        >
          {children}
        </EditDialog>
      }
    >
      {shown}
    </Card>
  );
}
