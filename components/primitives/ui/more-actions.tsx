"use client";

import { Ellipsis } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Button } from "./button";
import { Dialog } from "./dialog";
import { Form, type FormProps } from "./form";
import { Menu, MenuItem } from "./menu";

/** An item of the menu, and the form that it opens. Its label is also the form's button. */
export interface MoreAction extends Omit<FormProps<unknown>, "submitLabel"> {
  label: string;
  description: string;
}

/** The rarer things to do with `subject`, behind one button. */
export function MoreActions({ subject, actions }: { subject: string; actions: MoreAction[] }): ReactNode {
  const [chosen, setChosen] = useState<string>();
  const trigger = useRef<HTMLButtonElement>(null);
  const close = (): void => {
    setChosen(undefined);
    // The menu item that had the focus is gone.
    setTimeout(() => trigger.current?.focus());
  };
  const action = actions.find(({ label }) => label === chosen);
  return (
    <>
      <Menu
        trigger={
          <Button ref={trigger} small aria-label={`More for ${subject}`}>
            <Ellipsis />
          </Button>
        }
      >
        {actions.map(({ label }) => (
          <MenuItem key={label} onSelect={() => setChosen(label)}>
            {label}…
          </MenuItem>
        ))}
      </Menu>
      {action && (
        <Dialog
          open
          onOpenChange={close}
          title={`${action.label} ${subject}`}
          description={action.description}
        >
          <Form
            {...action}
            submitLabel={action.label}
            onDone={close}
            beside={<Button onClick={close}>Cancel</Button>}
          />
        </Dialog>
      )}
    </>
  );
}
