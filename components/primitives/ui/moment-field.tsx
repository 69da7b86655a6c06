"use client";

import type { ReactNode } from "react";
import { TextField } from "./fields";
import { toLocalInput } from "./filters";
import { useHydrated } from "./use-hydrated";

/** A moment, typed in the reader's time zone. The server does not know that zone, so it leaves the field empty. */
export function MomentField({ name, moment }: { name: string; moment: string | undefined }): ReactNode {
  const shown = useHydrated() ? toLocalInput(moment ?? "") : "";
  return (
    <TextField
      key={shown}
      name={name}
      label="As of"
      term="Current on"
      type="datetime-local"
      step={1}
      max="9999-12-31T23:59"
      defaultValue={shown}
    />
  );
}
