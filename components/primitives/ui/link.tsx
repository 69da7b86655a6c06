"use client";

import clsx from "clsx";
import NextLink, { useLinkStatus } from "next/link";
import type { ComponentProps, ReactNode } from "react";

export type LinkProps = ComponentProps<typeof NextLink>;

function Progress(): ReactNode {
  const { pending } = useLinkStatus();
  return pending && <span className="fixed top-0 left-0 z-50 h-0.5 animate-progress bg-accent" />;
}

/** An unstyled link. It does not prefetch: a list has hundreds, and every page is read afresh anyway. */
export function Link({ children, ...props }: LinkProps): ReactNode {
  return (
    <NextLink prefetch={false} {...props}>
      {children}
      <Progress />
    </NextLink>
  );
}

/** A name that leads to its page. Inside a sentence it is underlined, since colour alone is no sign. */
export function TextLink({ className, ...props }: LinkProps): ReactNode {
  return (
    <Link
      className={clsx(
        "font-medium text-accent decoration-accent/40 underline-offset-2 hover:underline in-[p]:underline",
        className,
      )}
      {...props}
    />
  );
}
