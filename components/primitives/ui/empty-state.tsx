import type { ReactNode } from "react";

interface Props {
  icon?: ReactNode;
  title: string;
  /** "h1" where it is all that the page has. */
  heading?: "h1" | "div";
  actions?: ReactNode;
  /** What to do about it. */
  children?: ReactNode;
}

export function EmptyState({ icon, title, heading: Heading = "div", actions, children }: Props): ReactNode {
  return (
    <div className="mx-auto flex max-w-lg flex-col items-center gap-1 px-4 py-8 text-center">
      {icon && (
        <div className="mb-2 rounded-full border bg-subtle p-2.5 text-muted [&_svg]:size-5">{icon}</div>
      )}
      <Heading className={Heading === "h1" ? "text-xl font-semibold" : "font-medium"}>{title}</Heading>
      {children && <p className="text-sm wrap-anywhere text-muted">{children}</p>}
      {actions && <div className="mt-3 flex flex-wrap justify-center gap-2">{actions}</div>}
    </div>
  );
}
