import type { ReactNode } from "react";
import { Diff } from "@/components/shared/diff/diff";
import { read } from "@/components/primitives/operations/read";
import type { SourceText } from "@/components/primitives/operations/views";
import { Card } from "@/components/primitives/ui/card";
import { TextLink } from "@/components/primitives/ui/link";
import { Table } from "@/components/primitives/ui/table";
import { Time } from "@/components/primitives/ui/time";
import { type Job, jobAddress } from "./views";

function sourceOf({ name, version, text }: Job): SourceText {
  return { text, hash: String(version), path: name, size: text.length, codePage: "utf-8", loadable: null };
}

/** Every version, and what the one in view changed. */
export async function JobHistory({ job }: { job: Job }): Promise<ReactNode> {
  const before = job.version > 1 ? await read("job.show", { job: job.name, version: job.version - 1 }) : null;
  return (
    <>
      <Card>
        <Table
          label="Versions"
          rows={job.history}
          rowKey={({ version }) => String(version)}
          empty={null}
          columns={[
            {
              title: "Version",
              cell: ({ version }) => (
                <TextLink href={jobAddress(job.name, { view: "history", version })}>
                  Version {version}
                </TextLink>
              ),
            },
            { title: "Saved", cell: ({ savedAt }) => <Time at={savedAt} /> },
            { title: "By", cell: ({ savedBy }) => savedBy },
            { title: "Comment", secondary: true, cell: ({ comment }) => comment },
          ]}
        />
      </Card>
      <Card
        title={`Changes in version ${job.version}`}
        actions={<TextLink href={jobAddress(job.name, { version: job.version })}>Its whole text</TextLink>}
      >
        <Diff before={before && sourceOf(before)} after={sourceOf(job)} notStored />
      </Card>
    </>
  );
}
