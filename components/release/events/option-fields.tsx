import type { ReactNode } from "react";
import { JobOptions } from "@/components/release/jobs/job-options";
import { useRead } from "@/components/primitives/operations/use-read";
import type { EventOptions } from "@/components/primitives/operations/views";
import { Checkbox, SelectField } from "@/components/primitives/ui/fields";
import {
  expandChoices,
  expansionSwitches,
  runSwitches,
  type SwitchText,
  transferLabels,
  workFileLabels,
} from "./options";

interface Props {
  options: Partial<EventOptions>;
  onChange: (changed: Partial<EventOptions>) => void;
}

function Switches({ switches, options, onChange }: Props & { switches: SwitchText[] }): ReactNode {
  return (
    <div className="flex flex-col gap-2">
      {switches.map(({ option, label, term }) => (
        <Checkbox
          key={option}
          label={label}
          term={term}
          checked={options[option] ?? false}
          onChange={({ target }) => onChange({ [option]: target.checked })}
        />
      ))}
    </div>
  );
}

/** The options that decide what a plan holds beyond its list. */
export function ExpansionFields({ statuses, ...props }: Props & { statuses: string[] }): ReactNode {
  const { options, onChange } = props;
  const { expand = "none", expandStatus } = options;
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <SelectField
          name="options.expand"
          label="With the listed objects, take"
          term="EXPAND"
          choices={expandChoices}
          value={expand}
          onChange={({ target }) => onChange({ expand: target.value as EventOptions["expand"] })}
        />
        {expand !== "none" && (
          <SelectField
            name="options.expandStatus"
            label="Follow the references in"
            choices={[["", "The origin"], ...statuses]}
            value={expandStatus ?? ""}
            onChange={({ target }) => onChange({ expandStatus: target.value || null })}
          />
        )}
      </div>
      {expand !== "none" && <Switches switches={expansionSwitches} {...props} />}
    </>
  );
}

/** The options that decide how an event runs. */
export function RunFields(props: Props): ReactNode {
  const { data: tables = [] } = useRead("translation.list", {});
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <SelectField
          name="options.transfer"
          label="Transfer"
          term="COPY / MOVE / INCLUDE"
          choices={Object.entries(transferLabels)}
          value={props.options.transfer ?? "copy"}
          onChange={({ target }) => props.onChange({ transfer: target.value as EventOptions["transfer"] })}
        />
        {tables.length > 0 && (
          <SelectField
            name="options.translationTable"
            label="File translation"
            term="FTT"
            choices={[["", "As the destination's link says"], ...tables.map(({ name }) => name)]}
            value={props.options.translationTable ?? ""}
            onChange={({ target }) => props.onChange({ translationTable: target.value || null })}
          />
        )}
        <SelectField
          name="options.workFileFormat"
          label="Kind of work file"
          hint="For an event to an external status, or with WORKFILE."
          choices={Object.entries(workFileLabels)}
          value={props.options.workFileFormat ?? "package"}
          onChange={({ target }) =>
            props.onChange({ workFileFormat: target.value as EventOptions["workFileFormat"] })
          }
        />
      </div>
      <JobOptions {...props} />
      <Switches switches={runSwitches} {...props} />
    </>
  );
}
