"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { SelectField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { type ViewUsage, viewUsageLabels } from "@/lib/text/formats/view-usage";
import type { KnownView } from "@/lib/analysis/view-security/known-views";

function UsageField({ usage }: { usage: ViewUsage }): ReactNode {
  return (
    <SelectField
      name="usage"
      label="Usage"
      hint="Access only forbids storing, updating and deleting. Disallowed forbids any reference."
      choices={Object.entries(viewUsageLabels)}
      defaultValue={usage}
    />
  );
}

export function DefaultUsage({ application, usage }: { application: string; usage: ViewUsage }): ReactNode {
  return (
    <FormDialog
      trigger={<Button>Default: {viewUsageLabels[usage]}</Button>}
      title={`Default usage in ${application}`}
      description="It is for DDMs that are new to the application. Those that it has used or registered keep theirs."
      submitLabel="Save"
      submit={({ text }) =>
        change("viewSecurity.setDefault", { application, usage: text("usage"), was: usage })
      }
    >
      <UsageField usage={usage} />
    </FormDialog>
  );
}

export function ViewActions({ application, view }: { application: string; view: KnownView }): ReactNode {
  const { name, usage, versions, registeredVersions } = view;
  const unregistered = versions.filter((number) => !registeredVersions.includes(number)).reverse();
  return (
    <div className="flex flex-wrap justify-end gap-1">
      {unregistered.length > 0 && (
        <FormDialog
          trigger={
            <Button small variant="quiet" aria-label={`Register ${name}`}>
              Register
            </Button>
          }
          title={`Register ${name} to ${application}`}
          description="It keeps the usage that it has now, whatever becomes of the default."
          submitLabel="Register"
          submit={({ text }) =>
            change("viewSecurity.register", { application, view: name, version: Number(text("version")) })
          }
        >
          <SelectField name="version" label="Version" choices={unregistered.map(String)} />
        </FormDialog>
      )}
      <FormDialog
        trigger={
          <Button small aria-label={`Change ${name}`}>
            Change
          </Button>
        }
        title={`${name} in ${application}`}
        description="It holds for every event that starts from now on, approved or not. What has been released stays."
        submitLabel="Save"
        submit={({ text }) =>
          change("viewSecurity.set", { application, view: name, usage: text("usage"), was: usage })
        }
      >
        <UsageField usage={usage} />
      </FormDialog>
    </div>
  );
}
