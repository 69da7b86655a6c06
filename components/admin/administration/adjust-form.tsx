"use client";

import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { requestRead } from "@/components/primitives/operations/request";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { Badge } from "@/components/primitives/ui/badge";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { TextField } from "@/components/primitives/ui/fields";
import { Form, type FormValues } from "@/components/primitives/ui/form";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { TextLink } from "@/components/primitives/ui/link";
import { Notice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";
import { formatPlace, parseFileNumbers } from "@/lib/text/formats/adjustment";
import { counted } from "@/lib/text/formats/counted";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";
import type { Result } from "@/lib/web/gateway";

type Preview = OutputOf<"link.adjustPreview"> & { input: InputOf<"link.adjustPreview"> };

async function preview({ text }: FormValues): Promise<Result<Preview>> {
  const numbersIn = (name: string): ReturnType<typeof parseFileNumbers> => parseFileNumbers(text(name), name);
  try {
    const input = {
      application: text("application") || undefined,
      status: text("status") || undefined,
      location:
        text("location.from") + text("location.to")
          ? { from: text("location.from"), to: text("location.to") }
          : undefined,
      numbers:
        text("numbers.from") + text("numbers.to")
          ? { from: numbersIn("numbers.from"), to: numbersIn("numbers.to") }
          : undefined,
    };
    const result = await requestRead("link.adjustPreview", input);
    return result.ok ? { ok: true, data: { ...result.data, input } } : result;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ok: false, ...error.toJSON() };
  }
}

function Changes({
  seen: { changes, fingerprint, input },
  onDone,
}: {
  seen: Preview;
  onDone: () => void;
}): ReactNode {
  const links = counted(changes.length, "link");
  const refused = changes.some(({ refusal }) => refusal);
  return (
    <Card
      title="Preview"
      note={refused ? "Nothing can be adjusted until every link can" : `${links} would change`}
      actions={
        changes.length > 0 &&
        !refused && (
          <FormDialog
            trigger={<Button variant="primary">Adjust {links}…</Button>}
            title={`Adjust ${links}`}
            description="Events then read and write at the new places. No file is moved, and the old places are left as they are."
            submitLabel="Adjust"
            submit={() => change("link.adjust", { ...input, fingerprint })}
            onDone={onDone}
          />
        )
      }
    >
      <Table
        label="Links that would change"
        rows={changes}
        rowKey={({ application, status }) => `${application} ${status}`}
        empty={
          <EmptyState title="No link would change">
            Give the old start exactly as the links have it.
          </EmptyState>
        }
        columns={[
          {
            title: "Link",
            cell: ({ application, status }) => (
              <TextLink href={applicationAddress(application, "settings")}>
                {application} in {status}
              </TextLink>
            ),
          },
          {
            title: "Now",
            secondary: true,
            className: "font-mono text-xs wrap-anywhere",
            cell: ({ before }) => formatPlace(before),
          },
          {
            title: "Afterwards",
            className: "wrap-anywhere",
            cell: ({ after, refusal }) =>
              refusal ? (
                <span className="text-bad">{refusal}</span>
              ) : (
                <code className="text-xs">{formatPlace(after)}</code>
              ),
          },
          {
            title: "Files there",
            cell: ({ drifted }) =>
              drifted !== null && (
                <Badge tone={drifted > 0 ? "warn" : "good"}>
                  {drifted > 0 ? `Drift in ${counted(drifted, "file")}` : "As released"}
                </Badge>
              ),
          },
        ]}
      />
    </Card>
  );
}

export function AdjustForm(): ReactNode {
  const [seen, setSeen] = useState<Preview>();
  const [adjusted, setAdjusted] = useState<number>();
  return (
    <>
      <Card title="Adjust after a move" note="PACADJST" padded>
        <p className="text-sm text-muted">
          Move the files first, then re-point their links here. After a move of the data folder itself, leave
          everything empty.
        </p>
        <div onChange={() => setSeen(undefined)}>
          <Form
            submit={preview}
            submitLabel="Preview"
            beside={<span />}
            onDone={(data) => {
              setSeen(data);
              setAdjusted(undefined);
            }}
          >
            <div className="grid gap-4 sm:grid-cols-2">
              <TextField
                name="location.from"
                label="Old start of the locations"
                hint="Of a folder, a repository or a data set's name. HOST: is a z/OS host."
              />
              <TextField name="location.to" label="New start" />
              <TextField name="numbers.from" label="Old DBID/FNR" hint="12/41, or 12 for a whole database." />
              <TextField name="numbers.to" label="New DBID/FNR" />
              <TextField
                name="application"
                label="Only these applications"
                placeholder="All, or a range such as ORD*"
              />
              <TextField name="status" label="Only these statuses" placeholder="All" />
            </div>
          </Form>
        </div>
      </Card>
      {adjusted !== undefined && <Notice tone="good">{counted(adjusted, "link")} adjusted.</Notice>}
      {seen && (
        <Changes
          seen={seen}
          onDone={() => {
            setAdjusted(seen.changes.length);
            setSeen(undefined);
          }}
        />
      )}
    </>
  );
}
