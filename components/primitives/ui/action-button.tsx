import { type ReactNode, useState } from "react";
import type { Action } from "@/components/primitives/operations/use-action";
import { Button, type ButtonLook } from "./button";

interface Props extends ButtonLook {
  /** Shared by a row of buttons, so that they wait for each other and show one refusal. */
  action: Action;
  onClick: () => void;
  children: ReactNode;
}

/** Spins only if it started what is pending. */
export function ActionButton({ action, onClick, ...button }: Props): ReactNode {
  const [started, setStarted] = useState(false);
  if (started && !action.pending) setStarted(false);
  return (
    <Button
      {...button}
      busy={started}
      onClick={() => {
        if (action.pending) return;
        onClick();
        setStarted(true);
      }}
    />
  );
}
