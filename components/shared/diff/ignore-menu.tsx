"use client";

import { ChevronDown, EyeOff } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { Menu, MenuCheck, MenuLabel } from "@/components/primitives/ui/menu";
import { type Ignorable, ignorableLabels, ignorables } from "@/lib/text/compare/ignorable";

export function IgnoreMenu({
  ignore,
  onChange,
}: {
  ignore: readonly Ignorable[];
  onChange: (ignore: Ignorable[]) => void;
}): ReactNode {
  return (
    <Menu
      trigger={
        <Button>
          <EyeOff /> {ignore.length === 0 ? "Ignore" : `Ignoring ${ignore.length}`} <ChevronDown />
        </Button>
      }
    >
      <MenuLabel>Pass over differences in</MenuLabel>
      {ignorables.map((each) => (
        <MenuCheck
          key={each}
          checked={ignore.includes(each)}
          onChange={(checked) =>
            onChange(ignorables.filter((other) => (other === each ? checked : ignore.includes(other))))
          }
        >
          {ignorableLabels[each].replace(/^./, (first) => first.toUpperCase())}
        </MenuCheck>
      ))}
    </Menu>
  );
}
