import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { PasswordFields, passwordsIn, useEventPasswords } from "@/components/release/jobs/password-fields";
import { change } from "@/components/primitives/operations/actions";
import type { Action } from "@/components/primitives/operations/use-action";
import type { EventDetails } from "@/components/primitives/operations/views";
import { ScheduleDialog } from "@/components/shared/fields/schedule-dialog";
import { ActionButton } from "@/components/primitives/ui/action-button";
import { Button } from "@/components/primitives/ui/button";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

/** Starts a run, and deals with one that has stopped. */
export function RunActions({ event, action }: { event: EventDetails; action: Action }): ReactNode {
  const { name, refusals } = event;
  const stopped = event.failure !== null || event.locked;
  const timed = event.schedule !== null && !stopped;
  const passwords = useEventPasswords(event);
  const submits = !refusals.submit && passwords.length === 0;
  return (
    <>
      {!refusals.reset && event.failure && (
        <FormDialog
          trigger={<Button>Reset…</Button>}
          title={`Reset ${name}`}
          description="Submitted again, it then starts from the first step. It keeps its lock and its audit report."
          submitLabel="Reset"
          submit={() => change("event.reset", { event: name })}
        />
      )}
      {!refusals.release && stopped && (
        <FormDialog
          trigger={<Button>Release…</Button>}
          title={`Release ${name}`}
          description={`This ends the event and frees ${event.application}. If its versions are already copied it is completed, and otherwise it is backed out.`}
          submitLabel="Release"
          danger
          submit={() => change("event.release", { event: name })}
        />
      )}
      {!refusals.unschedule && (
        <ActionButton
          action={action}
          onClick={() => action.run(() => change("event.unschedule", { event: name }))}
        >
          Cancel the schedule
        </ActionButton>
      )}
      {submits && !event.locked && (
        <ScheduleDialog
          name={name}
          submit={(schedule) => change("event.submit", { event: name, schedule })}
        />
      )}
      {submits && timed && (
        <ActionButton
          action={action}
          onClick={() => action.run(() => change("event.submit", { event: name, schedule: null }))}
        >
          Submit for now
        </ActionButton>
      )}
      {!refusals.submit && !submits && (
        <FormDialog
          trigger={
            <Button variant="primary">
              <Play /> {stopped ? "Submit again…" : "Submit…"}
            </Button>
          }
          title={`Submit ${name}`}
          description={`Its job ${event.options.job} asks for a password, so it runs now and cannot be scheduled.`}
          submitLabel="Submit"
          submit={({ text }) =>
            change("event.submit", { event: name, schedule: null, passwords: passwordsIn(passwords, text) })
          }
        >
          <PasswordFields names={passwords} />
        </FormDialog>
      )}
      {submits && (
        <ActionButton
          action={action}
          variant="primary"
          onClick={() => action.run(() => change("event.submit", { event: name }))}
        >
          <Play /> {stopped ? "Submit again" : timed ? "Submit for its time" : "Submit"}
        </ActionButton>
      )}
    </>
  );
}
