import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DefaultsForm } from "@/components/dictionary/defaults-form";
import { read, tryRead } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Card } from "@/components/primitives/ui/card";
import { FilterBar, SelectFilter } from "@/components/primitives/ui/filters";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { plainOptions } from "@/lib/text/definitions/generate/generator";
import { findGenerator, generators } from "@/lib/text/definitions/generate/generators";

export const metadata: Metadata = { title: "Generation defaults" };

export default async function DefaultsPage(props: PageProps): Promise<ReactNode> {
  const { kind = "cobol", defaults } = await queryOf(props);
  const found = await tryRead("generationDefaults.show", { kind, defaults });
  if (!found.ok) return <FailureNotice failure={found} />;
  const { label, options } = findGenerator(kind);
  const { name, sets, revision } = found.data;
  const editable = (await read("user.me", {})).rights.includes("administer");
  return (
    <>
      <FilterBar>
        <SelectFilter
          label="Kind"
          name="kind"
          usual="cobol"
          choices={generators.map((each) => [each.kind, each.label])}
        />
        <SelectFilter label="Set of defaults" name="defaults" usual="DEFAULTS" choices={sets} />
      </FilterBar>
      <Card
        title={label}
        note={
          editable
            ? "Whoever generates cannot change what is protected."
            : "Only an administrator can change these."
        }
        padded
      >
        <DefaultsForm
          key={`${kind} ${name} ${revision}`}
          options={plainOptions(options)}
          defaults={found.data}
          editable={editable}
        />
      </Card>
    </>
  );
}
