import clsx from "clsx";
import type { ReactNode } from "react";

interface Props {
  title?: string;
  /** Beside the title: a count, or a few words. */
  note?: ReactNode;
  actions?: ReactNode;
  /** Off for tables and lists, which reach the card's edges. */
  padded?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, note, actions, padded, className, children }: Props): ReactNode {
  return (
    <section
      aria-label={title}
      className={clsx("min-w-0 overflow-clip rounded-lg border bg-surface", className)}
    >
      {title && (
        <div className="flex min-h-12 flex-wrap items-center gap-x-2 gap-y-1 border-b px-4 py-2">
          <h2 className="font-semibold">{title}</h2>
          {note !== undefined && <span className="text-sm text-muted">{note}</span>}
          {actions && <div className="ml-auto flex flex-wrap items-center gap-2">{actions}</div>}
        </div>
      )}
      {padded ? <div className="flex flex-col gap-4 p-4">{children}</div> : children}
    </section>
  );
}
