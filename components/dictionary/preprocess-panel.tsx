"use client";

import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "@/components/primitives/operations/request";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { CopyButton } from "@/components/primitives/ui/copy-button";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { SelectField, TextArea, TextField } from "@/components/primitives/ui/fields";
import { Form, type FormValues } from "@/components/primitives/ui/form";
import { Notice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { hostLanguages } from "@/lib/text/definitions/preprocess/languages";
import type { Result } from "@/lib/web/gateway";
import type { Where } from "./addresses";
import { download } from "./download";

type Done = OutputOf<"dictionary.preprocess">;

const SHOWN_REFERENCES = 500;

/** A source is too large for an address, so this read is a POST. */
function preprocess(where: Where, { text }: FormValues): Promise<Result<Done>> {
  const given = (name: string): string | undefined => (text(name).trim() ? text(name) : undefined);
  const input: InputOf<"dictionary.preprocess"> = {
    ...where,
    language: text("language"),
    ...{
      library: given("library"),
      member: given("member"),
      defaults: given("defaults"),
      text: given("text"),
    },
  };
  return request("/api/v1/dictionary/preprocess", {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(input),
  });
}

function Outcome({ succeeded, reports, faults, text, member, statements, references }: Done): ReactNode {
  const [outcome, , errors] = reports;
  return (
    <>
      <Notice tone={!succeeded ? "bad" : faults.length > 0 ? "warn" : "good"} title={outcome}>
        {errors}
      </Notice>
      <Card title="Statements">
        <Table
          label="Statements"
          rows={statements.map((each, at) => ({ ...each, at }))}
          rowKey={({ at }) => String(at)}
          empty={<EmptyState title="It has no EXEC ADABAS statement">The source stays as it is.</EmptyState>}
          columns={[
            { title: "Line", className: "tabular-nums", cell: ({ line }) => line },
            { title: "Statement", className: "font-mono text-xs", cell: ({ statement }) => statement },
            {
              title: "Lines inserted",
              secondary: true,
              className: "text-right tabular-nums",
              cell: (each) => each.inserted,
            },
          ]}
        />
      </Card>
      {text !== null && (
        <Card
          title="Result"
          actions={
            <>
              <CopyButton text={text} label="Copy the result" />
              <Button small onClick={() => download(`${member ?? "PROGRAM"}.txt`, text)}>
                <Download /> Download
              </Button>
            </>
          }
        >
          <pre
            tabIndex={0}
            role="group"
            aria-label="Preprocessed source"
            className="max-h-[70vh] overflow-auto p-4 font-mono text-xs leading-5"
          >
            {text}
          </pre>
        </Card>
      )}
      {succeeded && references.length > 0 && (
        <Card
          title="References"
          note={
            references.length > SHOWN_REFERENCES
              ? `The first ${SHOWN_REFERENCES} of ${references.length}`
              : references.length
          }
        >
          <Table
            label="References"
            rows={references.slice(0, SHOWN_REFERENCES).map((each, at) => ({ ...each, at }))}
            rowKey={({ at }) => String(at)}
            columns={[
              { title: "Line", className: "tabular-nums", cell: ({ line }) => line },
              { title: "Kind", cell: ({ kind }) => kind },
              { title: "Name", className: "wrap-anywhere", cell: ({ name }) => name },
            ]}
          />
        </Card>
      )}
    </>
  );
}

export function PreprocessPanel({
  where,
  applications,
}: {
  where: Where;
  applications: string[];
}): ReactNode {
  const [done, setDone] = useState<Done>();
  return (
    <div className="grid items-start gap-5 xl:grid-cols-2">
      <Card title="Source" padded>
        <Form
          submitLabel="Preprocess"
          onDone={setDone}
          submit={async (values) => {
            const result = await preprocess(where, values);
            if (!result.ok) setDone(undefined);
            return result;
          }}
        >
          <div className="grid gap-4 sm:grid-cols-2">
            <SelectField
              name="language"
              label="Language"
              choices={Object.entries(hostLanguages).map(([kind, { label }]) => [kind, label])}
            />
            <SelectField
              name="library"
              label="Application"
              term="Library"
              choices={[["", "None"], ...applications]}
            />
            <TextField name="member" label="Member" hint="With *, Adabas Native SQL is left as it is." />
            <TextField name="defaults" label="Set of defaults" placeholder="DEFAULTS" />
          </div>
          <TextArea
            name="text"
            label="Source"
            hint="Leave it empty to take the member from its application."
            rows={16}
            wrap="off"
            spellCheck={false}
            className="font-mono text-xs"
          />
        </Form>
      </Card>
      <div className="flex min-w-0 flex-col gap-5">
        {done ? (
          <Outcome {...done} />
        ) : (
          <Card>
            <EmptyState title="Paste a program, or name one">
              Each EXEC ADABAS COPY, GENERATE and FORMAT-BUFFER gets its copy code. Nothing is saved.
            </EmptyState>
          </Card>
        )}
      </div>
    </div>
  );
}
