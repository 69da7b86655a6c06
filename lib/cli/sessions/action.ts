import { type Command, InvalidArgumentError } from "commander";
import { plain } from "@/lib/cli/terminal/output";
import type { Actor } from "@/lib/kernel/access/actor";
import { Refusal } from "@/lib/text/refusal";
import type { CommandSession } from "./command-session";
import type { LocalSession } from "./local-session";

interface GlobalFlags {
  json?: boolean;
  user?: string;
  server?: string;
}

export interface Invocation<Options> extends CommandSession {
  options: Options;
  json: boolean;
  /** Prints the value as JSON under --json, and else what `forPeople` makes of it. */
  print<Value>(value: Value, forPeople: (value: Value) => string): void;
}

type Run<Invoked> = (invocation: Invoked, ...args: string[]) => Promise<void>;

async function invoke<Options, Opened extends CommandSession>(
  command: Command,
  session: Opened,
  run: Run<Opened & Invocation<Options>>,
): Promise<void> {
  const { json = false } = command.optsWithGlobals<GlobalFlags>();
  const print: Invocation<Options>["print"] = (value, forPeople) => {
    process.stdout.write(`${json ? JSON.stringify(value, null, 2) : plain(forPeople(value))}\n`);
  };
  // Whoever would switch a broken exit off must get in.
  const asks = command.parent?.name() !== "exit";
  if (asks) await session.start();
  try {
    await run({ ...session, options: command.opts() as Options, json, print }, ...command.args);
  } finally {
    if (asks) await session.end();
  }
}

/** The engine is loaded only here, so that a command which needs none starts without it. */
async function locally<Options>(
  command: Command,
  channel: Actor["channel"],
  run: Run<LocalSession & Invocation<Options>>,
): Promise<void> {
  const { localActor, withLocalSession } = await import("./local-session");
  const actor = localActor(command.optsWithGlobals<GlobalFlags>().user, channel);
  return withLocalSession(actor, (session) => invoke(command, session, run));
}

/** Makes a command's action. `run` gets the installation, here or behind --server, then the command's arguments. */
export function action<Options = object>(
  run: Run<Invocation<Options>>,
  channel: Actor["channel"] = "command",
): (this: Command) => Promise<void> {
  return async function () {
    const { user, server } = this.optsWithGlobals<GlobalFlags>();
    // An empty address, as from a variable that is not set, must not come to mean this machine.
    if (server === undefined) return locally<Options>(this, channel, run);
    if (user !== undefined)
      throw new Refusal(
        "invalid",
        "conflicting-options",
        "With --server, the token says who acts. Leave out --user.",
      );
    const { remoteSession } = await import("./remote-session");
    return invoke(this, remoteSession(server, process.env.PACELINE_TOKEN), run);
  };
}

export function refuseServer(command: Command): void {
  if (command.optsWithGlobals<GlobalFlags>().server === undefined) return;
  const words = command.parent?.parent ? `${command.parent.name()} ${command.name()}` : command.name();
  throw new Refusal(
    "invalid",
    "local-only",
    `"paceline ${words}" runs only on the server's own machine. Run it there, without --server.`,
  );
}

/** As `action`, for a command that only makes sense on the server. It gets the runtime too. */
export function localAction<Options = object>(
  run: Run<LocalSession & Invocation<Options>>,
): (this: Command) => Promise<void> {
  return function () {
    refuseServer(this);
    return locally(this, "command", run);
  };
}

export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  paceline ${line}`).join("\n")}`;
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text))
    throw new InvalidArgumentError("It must be a whole number, of up to nine digits.");
  return Number(text);
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
