"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { DescribedFields, describedIn } from "@/components/shared/fields/described-fields";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { useDefaults } from "@/components/primitives/site/site";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

export function AddApplication(): ReactNode {
  const description = useDefaults()?.skeletons.application ?? "";
  return (
    <FormDialog
      trigger={<Button>Add an empty one</Button>}
      title="Add an application"
      description="It starts without links and paths. An import, or a copy of another application, sets those up for you."
      submitLabel="Add"
      submit={(values) =>
        change("application.add", {
          application: values.text("application"),
          title: values.text("title"),
          ...describedIn(values),
        })
      }
      goTo={({ name }) => applicationAddress(name, "settings")}
    >
      <TextField name="application" label="Name" required />
      <TextField name="title" label="Title" />
      <DescribedFields of={{ description, keywords: [] }} />
    </FormDialog>
  );
}
