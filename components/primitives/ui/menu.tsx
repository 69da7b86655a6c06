"use client";

import * as Dropdown from "@radix-ui/react-dropdown-menu";
import { Check } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "./link";

const itemClass =
  "flex cursor-pointer items-center gap-2 rounded-sm px-2 py-1.5 text-sm outline-none data-highlighted:bg-accent-soft";

export function Menu({ trigger, children }: { trigger: ReactNode; children: ReactNode }): ReactNode {
  return (
    <Dropdown.Root modal={false}>
      <Dropdown.Trigger asChild>{trigger}</Dropdown.Trigger>
      <Dropdown.Portal>
        <Dropdown.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          className="z-40 max-h-(--radix-dropdown-menu-content-available-height) max-w-80 min-w-52 overflow-y-auto rounded-lg border bg-surface p-1 shadow-lg outline-none"
        >
          {children}
        </Dropdown.Content>
      </Dropdown.Portal>
    </Dropdown.Root>
  );
}

export function MenuItem(props: { onSelect: () => void; children: ReactNode }): ReactNode {
  return <Dropdown.Item className={itemClass} {...props} />;
}

export function MenuLink({ href, children }: { href: string; children: ReactNode }): ReactNode {
  return (
    <Dropdown.Item className={itemClass} asChild>
      <Link href={href}>{children}</Link>
    </Dropdown.Item>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  return <Dropdown.Label className="px-2 py-1.5 text-xs text-muted">{children}</Dropdown.Label>;
}

export function MenuSeparator(): ReactNode {
  return <Dropdown.Separator className="-mx-1 my-1 border-t" />;
}

export function MenuChoices<Value extends string>(props: {
  label: string;
  choices: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}): ReactNode {
  const { label, choices, value, onChange } = props;
  return (
    <Dropdown.RadioGroup aria-label={label} value={value} onValueChange={(next) => onChange(next as Value)}>
      <MenuLabel>{label}</MenuLabel>
      {(Object.keys(choices) as Value[]).map((choice) => (
        <Dropdown.RadioItem key={choice} value={choice} className={itemClass}>
          <Check className={choice === value ? "text-accent" : "invisible"} />
          {choices[choice]}
        </Dropdown.RadioItem>
      ))}
    </Dropdown.RadioGroup>
  );
}

/** The menu stays open, so that several can be ticked. */
export function MenuCheck(props: {
  checked: boolean;
  onChange: (checked: boolean) => void;
  children: ReactNode;
}): ReactNode {
  const { checked, onChange, children } = props;
  return (
    <Dropdown.CheckboxItem
      checked={checked}
      onCheckedChange={onChange}
      onSelect={(event) => event.preventDefault()}
      className={itemClass}
    >
      <Check className={checked ? "text-accent" : "invisible"} />
      {children}
    </Dropdown.CheckboxItem>
  );
}
