"use client";

import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useRead } from "@/components/primitives/operations/use-read";
import { Card } from "@/components/primitives/ui/card";
import { TextField } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";
import { FailureNotice, Notice } from "@/components/primitives/ui/notice";
import { Listing } from "./listing";
import { PasswordFields, passwordsIn } from "./password-fields";
import { type Job, namesOfKind, runAddress } from "./views";

/** The values that a job asks for, beside the JCL that they make. */
export function SubmitForm({ job, maySubmit }: { job: Job; maySubmit: boolean }): ReactNode {
  const [typed, setTyped] = useState<Record<string, string>>({});
  const parameters = Object.fromEntries(Object.entries(typed).filter(([, value]) => value));
  const { data: preview, error } = useRead(
    "job.preview",
    { job: job.name, parameters },
    { keepPrevious: true },
  );
  const [passwords, ofEvent] = [namesOfKind(job, "password"), namesOfKind(job, "event")];
  const fields = namesOfKind(job, "prompted").map((name) => (
    <TextField
      key={name}
      name={`parameters.${name}`}
      label={job.mark + name}
      className="font-mono"
      maxLength={100}
      required
      value={typed[name] ?? ""}
      onChange={({ target }) => setTyped({ ...typed, [name]: target.value })}
    />
  ));
  const obstacle =
    ofEvent.length > 0
      ? `It uses ${ofEvent.map((name) => job.mark + name).join(", ")}, so it runs only as an event's job. Choose it among an event's options, or as a path's default.`
      : !maySubmit && "Running a job takes the submit right.";
  return (
    <div className="grid items-start gap-5 lg:grid-cols-[20rem_minmax(0,1fr)]">
      <Card title="Values" padded>
        {obstacle ? (
          <>
            {fields}
            <Notice>{obstacle}</Notice>
          </>
        ) : (
          <Form
            submitLabel={job.host ? `Submit to ${job.host}` : "Submit"}
            submit={({ text }) =>
              change("job.submit", {
                job: job.name,
                version: job.version,
                parameters,
                passwords: passwordsIn(passwords, text),
              })
            }
            goTo={({ run }) => runAddress(run)}
          >
            {fields}
            <PasswordFields names={passwords} />
            {fields.length + passwords.length === 0 && (
              <p className="text-sm text-muted">It asks for nothing.</p>
            )}
          </Form>
        )}
      </Card>
      <div className="flex min-w-0 flex-col gap-3">
        <FailureNotice failure={error} />
        {preview?.fault && <Notice tone="warn">{preview.fault}</Notice>}
        <Card title="Preview" note="X stands for a value that is not known yet">
          <Listing label="Preview of the JCL" text={preview?.jcl ?? job.text} numbered />
        </Card>
      </div>
    </div>
  );
}
