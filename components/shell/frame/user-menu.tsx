"use client";

import { Bell, BookOpen, ChevronDown, KeyRound, LockKeyhole, LogOut } from "lucide-react";
import { type ReactNode, useState } from "react";
import { signOut } from "@/components/primitives/operations/actions";
import type { Me } from "@/components/primitives/operations/views";
import { Button } from "@/components/primitives/ui/button";
import {
  Menu,
  MenuChoices,
  MenuItem,
  MenuLabel,
  MenuLink,
  MenuSeparator,
} from "@/components/primitives/ui/menu";
import { applyTheme, type Theme } from "./theme";

const themeLabels = { light: "Light", dark: "Dark", system: "Same as the system" };

/** A full page load, and no drafts left, so that the next person at this browser finds nothing of the last. */
async function leave(): Promise<void> {
  await signOut();
  sessionStorage.clear();
  location.assign("/sign-in");
}

export function UserMenu({ me, theme: stored }: { me: Me; theme: Theme }): ReactNode {
  const [theme, setTheme] = useState(stored);
  return (
    <Menu
      trigger={
        <Button variant="quiet" aria-label={`Account of ${me.name}`}>
          <span className="grid size-6 place-items-center rounded-full bg-accent-soft text-xs font-semibold text-accent">
            {me.name[0]}
          </span>
          <span className="max-w-24 truncate max-lg:hidden">{me.name}</span>
          <ChevronDown />
        </Button>
      }
    >
      <MenuLabel>
        <span className="block text-base font-medium text-ink">{me.fullName || me.name}</span>
        {me.rights.length > 0 ? `May ${me.rights.join(", ")}` : "May read, and create events"}
      </MenuLabel>
      <MenuSeparator />
      <MenuChoices
        label="Theme"
        choices={themeLabels}
        value={theme}
        onChange={(chosen) => {
          setTheme(chosen);
          applyTheme(chosen);
        }}
      />
      <MenuSeparator />
      <MenuLink href="/account">
        <LockKeyhole /> Password
      </MenuLink>
      <MenuLink href="/notifications">
        <Bell /> Notifications
      </MenuLink>
      <MenuLink href="/tokens">
        <KeyRound /> API tokens
      </MenuLink>
      <MenuLink href="/api-reference">
        <BookOpen /> API reference
      </MenuLink>
      <MenuSeparator />
      <MenuItem onSelect={() => void leave()}>
        <LogOut /> Sign out
      </MenuItem>
    </Menu>
  );
}
