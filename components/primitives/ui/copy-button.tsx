"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "./button";
import { useHydrated } from "./use-hydrated";

/** Browsers give a page the clipboard only over https or on loopback. Elsewhere there is no button. */
export function CopyButton({ text, label }: { text: string; label: string }): ReactNode {
  const [copied, setCopied] = useState(false);
  if (useHydrated() && !window.isSecureContext) return null;
  return (
    <Button
      variant="quiet"
      small
      aria-label={copied ? "Copied" : label}
      title={label}
      onBlur={() => setCopied(false)}
      onClick={() =>
        void navigator.clipboard.writeText(text).then(
          () => setCopied(true),
          () => setCopied(false),
        )
      }
    >
      {copied ? <Check className="text-good" /> : <Copy />}
    </Button>
  );
}
