"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { OutputOf } from "@/lib/assembly/operations/registry";

/** Changes `keyword`, or without one, adds a keyword. */
export function KeywordDialog({ keyword }: { keyword?: OutputOf<"keyword.show"> }): ReactNode {
  const title = keyword ? `Edit ${keyword.name}` : "Add a keyword";
  return (
    <FormDialog
      trigger={
        keyword ? (
          <Button small aria-label={title}>
            Edit
          </Button>
        ) : (
          <Button variant="primary">{title}</Button>
        )
      }
      title={title}
      description="Applications, statuses, links, paths, tables and jobs get keywords in their own forms."
      submitLabel={keyword ? "Save" : "Add"}
      submit={({ text }) =>
        keyword
          ? change("keyword.modify", {
              keyword: keyword.name,
              description: text("description"),
              was: keyword.description,
            })
          : change("keyword.add", { keyword: text("keyword"), description: text("description") })
      }
    >
      {!keyword && <TextField name="keyword" label="Name" required />}
      <TextField name="description" label="Description" defaultValue={keyword?.description} />
    </FormDialog>
  );
}
