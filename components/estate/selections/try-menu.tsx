"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { Menu, MenuItem } from "@/components/primitives/ui/menu";

/** Leads to the objects that a workplan takes in an application. */
export function TryMenu({ workplan, applications }: { workplan: string; applications: string[] }): ReactNode {
  const router = useRouter();
  const select = `WORKPLAN ${workplan}`;
  return (
    <Menu
      trigger={
        <Button small aria-label={`Objects of ${workplan}`}>
          Objects
        </Button>
      }
    >
      {applications.map((name) => (
        <MenuItem key={name} onSelect={() => router.push(applicationAddress(name, "objects", { select }))}>
          In {name}
        </MenuItem>
      ))}
    </Menu>
  );
}
