"use client";

import { TriangleAlert } from "lucide-react";
import { type ReactNode, useState } from "react";
import { describeOptions, expandChoices, transferLabels } from "@/components/release/events/options";
import { Route } from "@/components/release/events/route";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { useRead } from "@/components/primitives/operations/use-read";
import type { EventOptions, Path } from "@/components/primitives/operations/views";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { Checkbox, type Choices, SelectField } from "@/components/primitives/ui/fields";
import { TextLink } from "@/components/primitives/ui/link";
import { FailureNotice, Notice } from "@/components/primitives/ui/notice";
import { Loading } from "@/components/primitives/ui/spinner";
import { Table } from "@/components/primitives/ui/table";
import { counted } from "@/lib/text/formats/counted";
import type { InputOf } from "@/lib/assembly/operations/registry";

const yesOrNo: Choices = [
  ["true", "Yes"],
  ["false", "No"],
];

const settings: { option: keyof EventOptions; label: string; choices: Choices }[] = [
  { option: "transfer", label: "Transfer", choices: Object.entries(transferLabels) },
  {
    option: "mode",
    label: "Batch or online",
    choices: [
      ["batch", "Batch"],
      ["online", "Online"],
    ],
  },
  { option: "expand", label: "Also take", choices: expandChoices },
  { option: "replace", label: "Overwrite edited files", choices: yesOrNo },
];

/** No name is in lower case. */
const NO_JOB = "no-job";

const keyOf = ({ application, from, to }: Pick<Path, "application" | "from" | "to">): string =>
  `${application} ${from} to ${to}`;
const inWords = (defaults: Partial<EventOptions>): string =>
  describeOptions(defaults).join(". ") || "The usual";

/** SCANPATH: what is wrong with paths, and new defaults for many at once, shown before they are saved. */
export function PathScan({ selection }: { selection: InputOf<"path.scan"> }): ReactNode {
  const action = useAction();
  const [chosen, setChosen] = useState<Record<string, string>>({});
  const [ignored, setIgnored] = useState<string[]>([]);
  const [updated, setUpdated] = useState(0);
  const { data: jobs = [] } = useRead("job.list", {});
  const jobChoices: Choices = [[NO_JOB, "None"], ...jobs.map(({ name }) => name)];
  const given = Object.entries(chosen).filter(([, value]) => value);
  const defaults = Object.fromEntries(
    given.map(([option, value]) => [
      option,
      value === NO_JOB ? null : ({ true: true, false: false }[value] ?? value),
    ]),
  );
  const {
    data: paths,
    error,
    isPlaceholderData,
  } = useRead("path.scan", { ...selection, defaults }, { keepPrevious: true });
  const changing = paths?.filter((path) => path.newDefaults && !ignored.includes(keyOf(path))) ?? [];
  const update = (): void =>
    action.run(
      () =>
        change("path.update", {
          defaults,
          paths: changing.map(({ application, from, to, revision }) => ({ application, from, to, revision })),
        }),
      {
        onDone: (saved) => setUpdated(saved.length),
      },
    );
  return (
    <>
      <Card
        title="New defaults"
        note="SCANPATH. The list shows what would change"
        padded
        actions={
          <Button
            variant="primary"
            busy={action.pending}
            disabled={changing.length === 0 || isPlaceholderData}
            onClick={update}
          >
            Update {counted(changing.length, "path")}
          </Button>
        }
      >
        <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-5">
          {[...settings, { option: "job", label: "Job", choices: jobChoices }].map(
            ({ option, label, choices }) => (
              <SelectField
                key={option}
                name={option}
                label={label}
                choices={[["", "Leave as it is"], ...choices]}
                onChange={({ target }) => {
                  setChosen({ ...chosen, [option]: target.value });
                  setUpdated(0);
                }}
              />
            ),
          )}
        </div>
        <FailureNotice failure={action.failure ?? error} />
        {updated > 0 && <Notice tone="good">{counted(updated, "path")} updated.</Notice>}
      </Card>
      {!paths && !error && <Loading />}
      {paths && (
        <Card
          title={counted(paths.length, "path")}
          note={`${paths.filter(({ problems }) => problems.length > 0).length} with problems`}
        >
          <Table
            label="Paths"
            rows={paths}
            rowKey={keyOf}
            empty={<EmptyState title="No path matches">Give whole names, or ranges such as ORD*.</EmptyState>}
            columns={[
              {
                title: "Path",
                cell: (path) => (
                  <>
                    <div className="flex flex-wrap gap-x-3">
                      <TextLink href={applicationAddress(path.application, "settings")}>
                        {path.application}
                      </TextLink>
                      <Route from={path.from} to={path.to} />
                    </div>
                    {path.problems.map((problem) => (
                      <div key={problem} className="flex gap-1.5 text-xs text-warn">
                        <TriangleAlert className="size-3.5" /> {problem}
                      </div>
                    ))}
                  </>
                ),
              },
              {
                title: "Defaults",
                secondary: true,
                className: "text-muted",
                cell: (path) => inWords(path.defaults),
              },
              {
                title: "Would become",
                cell: (path) =>
                  path.newDefaults ? (
                    <Checkbox
                      label={inWords(path.newDefaults)}
                      checked={!ignored.includes(keyOf(path))}
                      onChange={({ target }) =>
                        setIgnored(
                          target.checked
                            ? ignored.filter((key) => key !== keyOf(path))
                            : [...ignored, keyOf(path)],
                        )
                      }
                    />
                  ) : (
                    <span className="text-xs text-muted">{path.refusal}</span>
                  ),
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
