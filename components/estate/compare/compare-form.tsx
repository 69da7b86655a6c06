"use client";

import { type ReactNode, useState } from "react";
import { request } from "@/components/primitives/operations/request";
import { typeChoices } from "@/components/shared/labels/type-choices";
import { withQuery } from "@/components/primitives/site/addresses";
import type { PageQuery } from "@/components/primitives/site/page-input";
import { Checkbox, Select } from "@/components/primitives/ui/fields";
import { toMoment } from "@/components/primitives/ui/filters";
import { SearchBox } from "@/components/primitives/ui/filters";
import type { FormValues } from "@/components/primitives/ui/form";
import { QueryForm } from "@/components/primitives/ui/query-form";
import type { Failure, Result } from "@/lib/web/gateway";
import { type SideName, sideNames } from "./compare-query";
import { type Places, SideFields } from "./side-fields";

/** What the form says of one side. A chosen file is sent first, since an address can only name it. */
async function readSide(
  side: SideName,
  values: FormValues,
  form: HTMLFormElement,
  query: PageQuery,
): Promise<Result<PageQuery>> {
  const field = (name: string): string => values.text(`${side}.${name}`);
  if (field("take") !== "upload") {
    const [application, status, version, name] = ["application", "status", "version", "name"].map(field);
    return {
      ok: true,
      data: {
        application,
        status,
        version,
        name,
        plan: field("plan"),
        list: field("list"),
        state: field("state"),
        at: toMoment(field("at")),
        files: field("take") === "files" ? "yes" : "",
      },
    };
  }
  const file = (form.elements.namedItem(`${side}.upload`) as HTMLInputElement).files?.[0];
  const codePage = field("codePage");
  if (!file)
    return {
      ok: true,
      data: { upload: query[`${side}.upload`], fileName: query[`${side}.fileName`], codePage },
    };
  const sent = await request<{ id: string }>("/api/uploads/compare", {
    method: "POST",
    headers: { "content-type": "application/octet-stream" },
    body: file,
  });
  return sent.ok
    ? { ok: true, data: { upload: sent.data.id, fileName: file.name, codePage } }
    : { ...sent, field: sent.field && `${side}.upload` };
}

export function CompareForm({
  query,
  failure,
  ...places
}: Places & { query: PageQuery; failure: Failure | undefined }): ReactNode {
  const before = query["before.application"] ?? places.applications[0] ?? "";
  const [chosen, setChosen] = useState({ before, after: query["after.application"] ?? before });
  // Most comparisons stay within one application, so the second follows the first until it is set apart.
  const choose = (side: SideName, application: string): void =>
    setChosen({
      ...chosen,
      ...(chosen.before === chosen.after && { after: application }),
      [side]: application,
    });
  return (
    <QueryForm
      failure={failure}
      submitLabel="Compare"
      toAddress={async (values, form) => {
        const asked: PageQuery = {};
        for (const side of sideNames) {
          const read = await readSide(side, values, form, query);
          if (!read.ok) return read;
          for (const [name, value] of Object.entries(read.data)) asked[`${side}.${name}`] = value;
        }
        const { ignore, show } = query;
        return withQuery("/compare", {
          ...asked,
          type: values.text("type"),
          loadable: values.text("loadable"),
          select: values.text("select"),
          ignore,
          show,
        });
      }}
      beside={
        <>
          <Select name="type" aria-label="Type" choices={typeChoices()} defaultValue={query.type} />
          <SearchBox name="select" label="Select clause: * FMDATE TODAY" defaultValue={query.select} />
          <Checkbox
            name="loadable"
            value="yes"
            label="Loadables, not sources"
            defaultChecked={Boolean(query.loadable)}
          />
        </>
      }
    >
      <div className="grid gap-x-8 gap-y-4 md:grid-cols-2">
        {sideNames.map((side) => (
          <SideFields
            key={side}
            {...places}
            side={side}
            query={query}
            application={chosen[side]}
            onApplication={(application) => choose(side, application)}
          />
        ))}
      </div>
    </QueryForm>
  );
}
