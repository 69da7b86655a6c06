import type { ReactNode } from "react";

/** JCL or output, with its columns kept. */
export function Listing({
  label,
  text,
  numbered,
}: {
  label: string;
  text: string;
  numbered?: boolean;
}): ReactNode {
  const lines = text.trimEnd().split("\n");
  return (
    <div
      role="region"
      aria-label={label}
      tabIndex={0}
      className="flex max-h-[32rem] items-start gap-4 overflow-auto p-4 -outline-offset-2"
    >
      {numbered && (
        <pre aria-hidden className="text-right text-xs/5 text-muted select-none">
          {lines.map((_, at) => at + 1).join("\n")}
        </pre>
      )}
      <pre className="text-xs/5">{lines.join("\n")}</pre>
    </div>
  );
}
