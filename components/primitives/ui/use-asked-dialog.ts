import { useSearchParams } from "next/navigation";
import { useState } from "react";

export interface AskedDialog {
  open: boolean;
  setOpen(open: boolean): void;
  /** For an element around the form. It gives the first field the name that the address has. */
  fill(element: HTMLElement | null): void;
}

/** A dialog's state. `?open=` with its title opens it too, which is how a direct command leads to a form. */
export function useAskedDialog(title: string): AskedDialog {
  const query = useSearchParams();
  const [chosen, setChosen] = useState(false);
  const isAsked = query.get("open") === title;
  const name = isAsked ? query.get("named") : null;
  return {
    open: chosen || isAsked,
    setOpen(open) {
      setChosen(open);
      if (open || !isAsked) return;
      const address = new URL(location.href);
      for (const parameter of ["open", "named"]) address.searchParams.delete(parameter);
      history.replaceState(null, "", address);
    },
    fill(element) {
      const field = element?.querySelector<HTMLInputElement>("input:not([type=hidden]), select");
      if (!name || !field || field.dataset.filled) return;
      field.dataset.filled = "yes";
      field.value = name;
      field.dispatchEvent(new Event("change", { bubbles: true }));
    },
  };
}
