import type { ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { CopyButton } from "@/components/primitives/ui/copy-button";
import { Dialog } from "@/components/primitives/ui/dialog";
import { TextField } from "@/components/primitives/ui/fields";

interface Props {
  title: string;
  description: string;
  label: string;
  copyLabel: string;
  secret: string;
  onClose: () => void;
}

/** Shows what is stored only as a hash, for the one time that it can be. */
export function OneTimeSecret({ title, description, label, copyLabel, secret, onClose }: Props): ReactNode {
  return (
    <Dialog open onOpenChange={onClose} title={title} description={description}>
      <div className="grid grid-cols-[1fr_auto] items-end gap-1">
        <TextField
          name="secret"
          label={label}
          readOnly
          value={secret}
          className="font-mono"
          onFocus={({ target }) => target.select()}
        />
        <CopyButton text={secret} label={copyLabel} />
      </div>
      <Button variant="primary" className="self-end" onClick={onClose}>
        Done
      </Button>
    </Dialog>
  );
}
