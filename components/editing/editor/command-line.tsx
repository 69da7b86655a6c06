import clsx from "clsx";
import { type ReactNode, type RefObject, useState } from "react";
import { controlClass } from "@/components/primitives/ui/fields";
import type { Outcome } from "@/lib/text/languages/editing/run-command";
import { CommandHelp } from "./command-help";

export type Remark = Pick<Outcome, "message" | "refused">;

interface Props {
  input: RefObject<HTMLInputElement | null>;
  remark: Remark;
  onRun: (command: string) => Outcome | undefined;
  onLeave: () => void;
}

export function CommandLine({ input, remark, onRun, onLeave }: Props): ReactNode {
  const [command, setCommand] = useState("");
  const [last, setLast] = useState("");
  const run = (): void => {
    if (command.trim() === "") return onLeave();
    const outcome = onRun(command);
    setLast(command);
    if (!outcome?.refused) setCommand(outcome?.recall ?? "");
  };
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1.5 border-t px-3 py-2 text-sm">
      <label className="flex min-w-0 basis-96 items-center gap-2 font-medium max-md:grow">
        Command
        <input
          ref={input}
          value={command}
          onChange={(event) => setCommand(event.target.value)}
          onKeyDown={(event) => {
            if (!["Enter", "Escape", "ArrowUp"].includes(event.key) || event.nativeEvent.isComposing) return;
            // The focus moves to the text, which must not get this key as well.
            event.preventDefault();
            if (event.key === "Enter") run();
            else if (event.key === "Escape") onLeave();
            else setCommand(last);
          }}
          placeholder="SCAN value, CHANGE /old/new/, .X"
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          aria-invalid={(remark.refused && command === last && command !== "") || undefined}
          className={clsx(controlClass, "h-8 flex-1 font-mono font-normal")}
        />
      </label>
      <output
        className={clsx("min-w-0 flex-1 basis-40 wrap-anywhere", remark.refused ? "text-bad" : "text-muted")}
      >
        {remark.message ?? "Escape goes between the text and this line."}
      </output>
      <CommandHelp />
    </div>
  );
}
