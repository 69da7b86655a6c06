import type { ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { TextField } from "@/components/primitives/ui/fields";
import { valuesOf } from "@/components/primitives/ui/form";

interface Props {
  /** The link's own branch. */
  branch: string;
  value: string | null | undefined;
  onChange: (ref: string | null) => void;
}

/** For an origin in git. Each value costs a fetch, so it counts when it is confirmed, not while it is typed. */
export function RefField({ branch, value, onChange }: Props): ReactNode {
  const choose = (form: HTMLFormElement): void => {
    const ref = valuesOf(form).text("options.ref").trim() || null;
    if (ref !== (value ?? null)) onChange(ref);
  };
  return (
    <Card padded>
      <form
        className="grid max-w-lg grid-cols-[1fr_auto] items-start gap-2"
        onBlur={({ currentTarget }) => choose(currentTarget)}
        onSubmit={(event) => {
          event.preventDefault();
          choose(event.currentTarget);
        }}
      >
        <TextField
          name="options.ref"
          label="Branch, tag or commit"
          hint="The event records the commit that it takes."
          className="font-mono"
          placeholder={branch}
          defaultValue={value ?? ""}
        />
        <Button type="submit" className="mt-6">
          Show its changes
        </Button>
      </form>
    </Card>
  );
}
