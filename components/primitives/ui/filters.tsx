"use client";

import clsx from "clsx";
import { History, Search } from "lucide-react";
import { type ComponentProps, type ReactNode, useEffect, useRef } from "react";
import { Button } from "./button";
import { type Choices, controlClass, Select } from "./fields";
import { useQueryString } from "./use-query-string";

export function FilterBar({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap items-center gap-2">{children}</div>;
}

export function SearchBox({ label, ...input }: { label: string } & ComponentProps<"input">): ReactNode {
  return (
    <div className="relative min-w-48 flex-1 md:max-w-xs">
      <Search className="pointer-events-none absolute top-2 left-2.5 text-muted" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        maxLength={255}
        {...input}
        className={clsx(controlClass, "h-8 w-full pl-8")}
      />
    </div>
  );
}

/** Ties an input to a parameter: typing sets it after a pause, and Back or a link sets the input. */
function useTypedParameter(
  name: string,
  toInput: (parameter: string) => string = String,
  toParameter: (typed: string) => string = String,
): Pick<ComponentProps<"input">, "ref" | "onChange"> {
  const query = useQueryString();
  const parameter = query.get(name);
  const ref = useRef<HTMLInputElement>(null);
  const timer = useRef<number>(undefined);
  useEffect(() => {
    if (ref.current && ref.current !== document.activeElement) ref.current.value = toInput(parameter);
  }, [parameter, toInput]);
  useEffect(() => () => clearTimeout(timer.current), []);
  return {
    ref,
    onChange({ target }) {
      clearTimeout(timer.current);
      timer.current = window.setTimeout(() => query.set({ [name]: toParameter(target.value) }), 250);
    },
  };
}

export function SearchFilter({ label, name = "search" }: { label: string; name?: string }): ReactNode {
  return <SearchBox label={label} {...useTypedParameter(name)} />;
}

export function SelectFilter(props: {
  label: string;
  name: string;
  choices: Choices;
  usual?: string;
}): ReactNode {
  const { label, name, choices, usual = "" } = props;
  const query = useQueryString();
  const value = query.get(name) || usual;
  const ref = useRef<HTMLSelectElement>(null);
  useEffect(() => {
    if (ref.current) ref.current.value = value;
  }, [value]);
  return (
    <Select
      ref={ref}
      aria-label={label}
      choices={choices}
      defaultValue={value}
      onChange={({ target }) => query.set({ [name]: target.value })}
    />
  );
}

export function toLocalInput(moment: string): string {
  const time = new Date(moment);
  if (Number.isNaN(time.getTime())) return "";
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

export function toMoment(typed: string): string {
  return new Date(typed).toJSON() ?? "";
}

/** Typed in the reader's own time zone, and kept in UTC so that a link means the same everywhere. */
export function MomentFilter({ label, name }: { label: ReactNode; name: string }): ReactNode {
  return (
    <label className="flex items-center gap-1.5 text-sm whitespace-nowrap text-muted">
      {label}
      <input
        type="datetime-local"
        step={1}
        max="9999-12-31T23:59"
        {...useTypedParameter(name, toLocalInput, toMoment)}
        className={clsx(controlClass, "h-8")}
      />
    </label>
  );
}

/** `?at=` */
export function TimeFilter(): ReactNode {
  const query = useQueryString();
  return (
    <div className="flex items-center gap-2">
      <MomentFilter
        name="at"
        label={
          <>
            <History /> As of
          </>
        }
      />
      {query.get("at") && <Button onClick={() => query.set({ at: undefined })}>Now</Button>}
    </div>
  );
}
