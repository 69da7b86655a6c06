import clsx from "clsx";
import { Command } from "cmdk";
import { Search, SquareTerminal } from "lucide-react";
import { usePathname, useRouter } from "next/navigation";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { runCommand } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { useRead } from "@/components/primitives/operations/use-read";
import type { Me } from "@/components/primitives/operations/views";
import { mayLeaveFor } from "@/components/primitives/site/leaving";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Spinner } from "@/components/primitives/ui/spinner";
import type { CommandResult } from "@/lib/assembly/commands/run-deck";
import { looksLikeCommand } from "@/lib/text/formats/direct-commands";
import { CommandResults } from "./command-results";
import { type Destination, destinationOf, pagesFor } from "./destinations";
import { screenAddress } from "./screen-address";

const itemClass =
  "flex cursor-pointer items-baseline gap-3 rounded-md px-2.5 py-2 text-sm data-[selected=true]:bg-accent-soft";
const MOST_COMPLETIONS = 40;
const bareCommands = [
  "ADMIN",
  "MENU",
  "PACADJST",
  "UNLOCK",
  "SYSPAC",
  "SYSPACA",
  ..."? DEFAULT LAST MAIN NEXT PLAN RESETHOT".split(" "),
];
/** Predict's hot entries, restriction and last command, by user, until the page is loaded again. */
const remembered = new Map<string, unknown>();

interface Item {
  value: string;
  label: string;
  note: string;
  isCode?: boolean;
  select(): void;
}

export function FinderList({ me, close }: { me: Me; close: () => void }): ReactNode {
  const router = useRouter();
  const [typed, setTyped] = useState("");
  const [results, setResults] = useState<CommandResult[]>();
  const { run, pending, failure } = useAction();
  const text = typed.trim();
  // PLAN is also part of a page's name, which would come first.
  const isCommand = looksLikeCommand(text) || text.toUpperCase() === "PLAN";
  // A user exit may know commands that the grammar does not.
  const mayBeCommand = /\S[\s,]+\S/.test(text);
  const completing = useRead(
    "command.complete",
    { text: typed.trimStart() },
    { enabled: text.length > 1 && typed.length <= 1000 },
  );
  const completions = (completing.data ?? []).slice(0, MOST_COMPLETIONS);
  const isBare = bareCommands.includes(text.toUpperCase());
  const found = useRead(
    "system.find",
    { text },
    { enabled: text !== "" && text.length <= 255, keepPrevious: true },
  );
  const pages = pagesFor(me, usePathname()).filter(({ label }) =>
    label.toLowerCase().includes(text.toLowerCase()),
  );
  const entities =
    text === "" || (isCommand && found.isPlaceholderData)
      ? []
      : (found.data ?? []).map((each) => destinationOf(me, each));
  const isNamed = ({ label }: Destination): boolean => label === text.toUpperCase();
  const destinations = [...entities.filter(isNamed), ...pages, ...entities.filter((each) => !isNamed(each))];

  const go = (href: string): void => {
    close();
    if (mayLeaveFor(href)) router.push(href);
  };
  const runTyped = (): void => {
    setResults(undefined);
    run(() => runCommand(text, remembered.get(me.name)), {
      onDone(outcome) {
        if (outcome.settings) remembered.set(me.name, outcome.settings);
        if ("screen" in outcome) return go(screenAddress(outcome.screen));
        const retyped = outcome.results[0]?.retype;
        if (retyped) type(retyped);
        else setResults(outcome.results);
      },
    });
  };
  const [marked, setMarked] = useState<string>();
  const type = (value: string): void => {
    setTyped(value);
    setMarked(undefined);
  };
  const running: Item = {
    value: "command",
    label: text,
    note: "Run as a direct command",
    isCode: true,
    select: runTyped,
  };
  const completes = completions.map(({ word, kind, text: completed }): Item => ({
    value: `complete ${kind} ${word}`,
    label: word,
    note: kind,
    isCode: true,
    select: () => type(completed),
  }));
  const items: Item[] = [
    ...(isCommand ? [running] : []),
    ...destinations.map(({ label, note, href }) => ({
      value: `${href} ${label} ${note}`.trim(),
      label,
      note,
      select: () => go(href),
    })),
    ...(!isCommand && (mayBeCommand || isBare) ? [running] : []),
    ...completes,
  ];
  const current = items.find(({ value }) => value === marked) ?? items[0];
  const onKeyDown = (event: KeyboardEvent): void => {
    // The list still answers the keystroke before, so Enter would go to the wrong place.
    if (event.key === "Enter" && !isCommand && pages.length === 0 && found.isPlaceholderData)
      event.preventDefault();
    const completion = completes.find((each) => each === current) ?? completes[0];
    if (event.key !== "Tab" || event.shiftKey || !completion) return;
    event.preventDefault();
    completion.select();
  };

  return (
    <Command
      label="Find anything, or run a direct command"
      shouldFilter={false}
      loop
      vimBindings={false}
      value={current?.value ?? ""}
      onValueChange={setMarked}
    >
      <div className="flex items-center gap-2.5 border-b px-4 text-muted">
        {pending || found.isFetching ? <Spinner /> : <Search />}
        <Command.Input
          value={typed}
          onValueChange={type}
          onKeyDown={onKeyDown}
          placeholder="A name, a page, or a command such as DISPLAY EVENT FIX-1"
          className="h-12 min-w-0 flex-1 bg-transparent text-ink outline-none placeholder:text-muted"
        />
      </div>
      <div className="max-h-[65dvh] overflow-y-auto p-1.5">
        {(mayBeCommand || isBare) && <FailureNotice failure={failure} />}
        <FailureNotice failure={found.error} />
        {results && <CommandResults results={results} close={close} />}
        <Command.List>
          {items.map((item) => (
            <Command.Item key={item.value} value={item.value} onSelect={item.select} className={itemClass}>
              {item === running && <SquareTerminal className="shrink-0 self-center text-muted" />}
              <span
                className={clsx("max-w-2/3 shrink-0 truncate", item.isCode ? "font-mono" : "font-medium")}
              >
                {item.label}
              </span>
              <span className={clsx("min-w-0 truncate text-muted", item === running && "ml-auto")}>
                {item.note}
              </span>
              {item === completes[0] && (
                <kbd className="ml-auto rounded-sm border bg-subtle px-1 font-sans text-xs text-muted">
                  Tab
                </kbd>
              )}
            </Command.Item>
          ))}
        </Command.List>
        {items.length === 0 && !found.isFetching && (
          <p className="px-2.5 py-6 text-center text-sm text-muted">
            Nothing has that name or keyword. To look inside sources, use Search.
          </p>
        )}
      </div>
    </Command>
  );
}
