import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import type { EventOptions } from "@/components/primitives/operations/views";
import { SelectField, TextField } from "@/components/primitives/ui/fields";
import { namesOfKind } from "./views";

interface Props {
  options: Partial<EventOptions>;
  onChange: (changed: Partial<EventOptions>) => void;
}

/** An event's or a path's job, and the values that it asks for. */
export function JobOptions({ options: { job, jobParameters }, onChange }: Props): ReactNode {
  const { data: jobs = [] } = useRead("job.list", {});
  const chosen = jobs.find(({ name }) => name === job);
  const asked = chosen ? namesOfKind(chosen, "prompted") : [];
  const setValue = (name: string, value: string): void => {
    const given = Object.entries({ ...jobParameters, [name]: value }).filter(
      ([each, text]) => text && asked.includes(each),
    );
    onChange({ jobParameters: given.length > 0 ? Object.fromEntries(given) : null });
  };
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <SelectField
        name="options.job"
        label="Job"
        term="JOB"
        hint="It runs once the versions are in place. Its text and values are approved with the plan."
        choices={[["", "None"], ...new Set([...jobs.map(({ name }) => name), ...(job ? [job] : [])])]}
        value={job ?? ""}
        onChange={({ target }) => onChange({ job: target.value || null, jobParameters: null })}
      />
      {asked.map((name) => (
        <TextField
          key={name}
          name={`options.jobParameters.${name}`}
          label={`${chosen?.mark}${name}`}
          className="font-mono"
          value={jobParameters?.[name] ?? ""}
          onChange={({ target }) => setValue(name, target.value)}
        />
      ))}
    </div>
  );
}
