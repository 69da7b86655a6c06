import { CalendarClock } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { Result } from "@/lib/web/gateway";
import { TimeZoneField } from "./time-zone-field";

interface Props {
  /** Of an event or a group. */
  name: string;
  submit: (schedule: { at: string; timeZone: string }) => Promise<Result<unknown>>;
}

export function ScheduleDialog({ name, submit }: Props): ReactNode {
  return (
    <FormDialog
      trigger={
        <Button>
          <CalendarClock /> Schedule…
        </Button>
      }
      title={`Schedule ${name}`}
      description="It starts by itself at that time. Its approvals, findings and any freeze are checked once more then."
      submitLabel="Schedule"
      submit={({ text }) => submit({ at: text("schedule.at"), timeZone: text("schedule.timeZone") })}
    >
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField
          name="schedule.at"
          label="Start at"
          term="SCHEDULED"
          type="datetime-local"
          max="9999-12-31T23:59"
          step="any"
          required
        />
        <TimeZoneField name="schedule.timeZone" />
      </div>
    </FormDialog>
  );
}
