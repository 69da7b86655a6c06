"use client";

import { ChevronDown } from "lucide-react";
import { usePathname } from "next/navigation";
import { type ReactNode, useId, useState } from "react";
import { Link } from "@/components/primitives/ui/link";
import type { Tab } from "@/components/primitives/ui/tabs";

/** Beside the page. On a narrow screen it folds into a button that names the page. */
export function AdministrationNav({ groups }: { groups: [title: string, tabs: Tab[]][] }): ReactNode {
  const path = usePathname();
  const id = useId();
  const [openAt, setOpenAt] = useState<string>();
  const open = openAt === path;
  const current = groups
    .flatMap(([, tabs]) => tabs)
    .filter(({ href }) => `${path}/`.startsWith(`${href}/`))
    .sort((a, b) => b.href.length - a.href.length)[0];
  return (
    <nav aria-label="Administration" className="text-sm max-lg:rounded-lg max-lg:border max-lg:bg-surface">
      <button
        type="button"
        aria-expanded={open}
        aria-controls={id}
        onClick={() => setOpenAt(open ? undefined : path)}
        className="flex h-10 w-full items-center justify-between px-3 font-medium lg:hidden"
      >
        {current?.label ?? "Pages"} <ChevronDown />
      </button>
      <div
        id={id}
        className={`gap-x-4 max-lg:columns-2 max-lg:border-t max-lg:p-2 ${open ? "" : "max-lg:hidden"}`}
      >
        {groups.map(([title, tabs]) => (
          <div key={title} role="group" aria-label={title} className="break-inside-avoid pb-3">
            <div className="px-2 py-1 text-xs font-semibold">{title}</div>
            {tabs.map((tab) => (
              <Link
                key={tab.href}
                href={tab.href}

                aria-current={tab === current ? "page" : undefined}
                className="block rounded-md px-2 py-1 text-muted hover:bg-subtle hover:text-ink aria-[current]:bg-accent-soft aria-[current]:font-semibold aria-[current]:text-accent"
              >
                {tab.label}
              </Link>
            ))}
          </div>
        ))}
      </div>
    </nav>
  );
}
