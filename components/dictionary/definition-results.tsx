import type { ReactNode } from "react";
import { Badge } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import { TextLink } from "@/components/primitives/ui/link";
import { Table } from "@/components/primitives/ui/table";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { counted } from "@/lib/text/formats/counted";
import { entryAddress, type Where } from "./addresses";

export type Outcome = OutputOf<"dictionary.incorporate"> | OutputOf<"dictionary.compare">;
type Row = Outcome["files"][number];

const outcomes = {
  added: ["good", "Added"],
  replaced: ["accent", "Replaced"],
  unchanged: ["neutral", "Unchanged"],
  equal: ["good", "Equal"],
  different: ["warn", "Different"],
  undocumented: ["warn", "Not documented"],
} as const;

function Lines({ title, lines }: { title: string; lines: string[] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <Card title={title} note={lines.length}>
      <ul tabIndex={0} className="max-h-80 divide-y overflow-y-auto text-sm wrap-anywhere -outline-offset-2">
        {lines.map((line, at) => (
          <li key={at} className="px-4 py-2">
            {line}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function sideOf(value: string | null): ReactNode {
  return value ? (
    <span className="font-mono text-xs">{value}</span>
  ) : (
    <span className="text-muted">{value === null ? "absent" : "none"}</span>
  );
}

export function DefinitionResults({ where, outcome }: { where: Where; outcome: Outcome }): ReactNode {
  const compared = "equal" in outcome ? outcome.files : undefined;
  return (
    <div className="flex min-w-0 flex-col gap-5">
      <Card title={compared ? "Compared" : "Incorporated"} note={counted(outcome.files.length, "file")}>
        <Table<Row>
          label="Files"
          rows={outcome.files}
          rowKey={({ name, type }) => `${name} ${type}`}
          columns={[
            {
              title: "File",
              cell: (file) =>
                file.outcome === "undocumented" ? (
                  file.name
                ) : (
                  <TextLink href={entryAddress(where, file)}>{file.name}</TextLink>
                ),
            },
            {
              title: "Outcome",
              cell: (file) => <Badge tone={outcomes[file.outcome][0]}>{outcomes[file.outcome][1]}</Badge>,
            },
            {
              title: compared ? "Differences" : "Fields",
              cell: (file) => ("fields" in file ? file.fields : file.differences.length),
            },
            {
              title: "From",
              secondary: true,
              className: "wrap-anywhere",
              cell: ({ source, kind }) => `${source} (${kind})`,
            },
          ]}
        />
      </Card>
      {compared
        ?.filter(({ differences }) => differences.length > 0)
        .map(({ name, source, differences }) => (
          <Card key={name} title={name} note={`against ${source}`}>
            <Table
              label={`Differences of ${name}`}
              rows={differences}
              rowKey={({ field, attribute }) => `${field} ${attribute}`}
              columns={[
                {
                  title: "Field",
                  cell: ({ field }) => field || <span className="text-muted">The file</span>,
                },
                { title: "Attribute", cell: ({ attribute }) => attribute },
                { title: "Documented", cell: ({ documented }) => sideOf(documented) },
                { title: "Definition", cell: ({ external }) => sideOf(external) },
              ]}
            />
          </Card>
        ))}
      <Lines title="Not kept as written" lines={outcome.notes} />
      <Lines
        title="Passed over"
        lines={outcome.skipped.map(({ source, reason }) => `${source}: ${reason}.`)}
      />
    </div>
  );
}
