import clsx from "clsx";
import type { ComponentProps, ReactNode } from "react";
import { Link, type LinkProps } from "./link";
import { Spinner } from "./spinner";

const variants = {
  primary: "border-transparent bg-accent-solid text-on-solid shadow-xs hover:brightness-110",
  plain: "border-line-strong bg-surface text-ink shadow-xs hover:bg-subtle",
  quiet: "border-transparent text-muted hover:bg-subtle hover:text-ink",
  danger: "border-transparent bg-bad-solid text-on-solid shadow-xs hover:brightness-110",
};

export interface ButtonLook {
  variant?: keyof typeof variants;
  small?: boolean;
  className?: string;
}

export function buttonClass({ variant = "plain", small, className }: ButtonLook = {}): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md border text-sm font-medium whitespace-nowrap disabled:opacity-50",
    small ? "h-7 px-2" : "h-8 px-3",
    variants[variant],
    className,
  );
}

/** A busy button stays enabled, so that it keeps the keyboard's focus. */
export function Button({
  variant,
  small,
  className,
  busy,
  children,
  ...props
}: ComponentProps<"button"> & ButtonLook & { busy?: boolean }): ReactNode {
  return (
    <button type="button" aria-busy={busy} className={buttonClass({ variant, small, className })} {...props}>
      {busy && <Spinner />}
      {children}
    </button>
  );
}

export function ButtonLink({ variant, small, className, ...props }: LinkProps & ButtonLook): ReactNode {
  return <Link className={buttonClass({ variant, small, className })} {...props} />;
}
