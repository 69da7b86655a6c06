"use client";

import clsx from "clsx";
import { usePathname } from "next/navigation";
import { type ReactNode, useEffect, useRef } from "react";
import { Link } from "./link";

export interface Tab {
  label: string;
  href: string;
  /** Paths elsewhere that belong under this tab. */
  covers?: string[];
  count?: number;
  /** Needed only where tabs differ by their query. Otherwise the longest matching path is current. */
  current?: boolean;
}

interface Props {
  label: string;
  tabs: Tab[];
  /** Without a rule of its own underneath. */
  bare?: boolean;
  className?: string;
}

export function Tabs({ label, tabs, bare, className }: Props): ReactNode {
  const path = `${usePathname()}/`.toUpperCase();
  const [matching] = tabs
    .filter(({ href, covers = [] }) =>
      [href, ...covers].some((start) => path.startsWith(`${start}/`.toUpperCase())),
    )
    .sort((a, b) => b.href.length - a.href.length);
  const current = tabs.find((tab) => tab.current) ?? matching;
  const nav = useRef<HTMLElement>(null);
  // On a narrow screen the current tab may lie past the edge.
  useEffect(() => {
    const tab = nav.current?.querySelector<HTMLElement>("[aria-current]");
    if (!tab || !nav.current) return;
    const room = nav.current.clientWidth - tab.clientWidth;
    nav.current.scrollTo({ left: tab.offsetLeft > room ? tab.offsetLeft - room / 2 : 0 });
  }, [current?.href]);
  return (
    <nav
      ref={nav}
      aria-label={label}
      className={clsx(
        "relative flex shrink-0 gap-5 overflow-x-auto md:gap-6",
        !bare && "shadow-[inset_0_-1px_var(--color-line)]",
        className,
      )}
    >
      {tabs.map((tab) => (
        <Link
          key={tab.href}
          href={tab.href}
          scroll={tab.current === undefined}
          aria-current={tab === current ? "page" : undefined}
          className="flex items-center gap-1.5 border-y-2 border-transparent py-2 font-medium whitespace-nowrap text-muted -outline-offset-2 hover:text-ink aria-[current]:border-b-accent aria-[current]:text-ink"
        >
          {tab.label}
          {tab.count !== undefined && (
            <span className="rounded-full bg-line px-1.5 text-xs text-ink tabular-nums">{tab.count}</span>
          )}
        </Link>
      ))}
    </nav>
  );
}
