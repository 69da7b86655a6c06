import type * as z from "zod";
import type { Actor } from "@/lib/kernel/access/actor";
import type { Right } from "@/lib/kernel/access/rights";
import type { Scope } from "@/lib/kernel/access/scopes";
import type { User } from "@/lib/kernel/access/user";
import type { Audit } from "@/lib/kernel/audit/audited-transaction";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import type { Refusal } from "@/lib/text/refusal";
import type { ChangeAccess, ProfileNeed, Targets } from "./access";
import type { Commands } from "./command";

/** "none" needs no sign-in, and "sign-in" needs nothing more. */
export type Requirement = "none" | "sign-in" | Right;

type CallerFor<Need extends Requirement> = Need extends "none" ? undefined : User;

export interface ReadContext<Caller = User> {
  tx: Database;
  /** Other connections, for what must last whatever becomes of `tx`. */
  apart: Database;
  config: Config;
  actor: Actor;
  user: Caller;
  /**
   * Where it is given, a query with a list that may be very long can pass the items here as it finds them, and answer
   * with none. The server writes them to a file, and sends that. `field` is the list's, if that is not `items`. The
   * items do not pass through the output's schema. A long text is delivered likewise, in pieces.
   */
  deliver?(items: object[] | string, field?: string): Promise<void>;
  /** The same for the bytes of the field `base64`. None is sent unless the query ends well. */
  deliverBytes?(bytes: Buffer): Promise<void>;
}

/** It is unknown where the connection was lost: the commit may have arrived, and only its answer not. */
export type Outcome = "committed" | "rolled-back" | "unknown";

export interface ChangeContext<Caller = User> extends ReadContext<Caller> {
  audit: Audit;
  /** Registers what to do outside the database once the transaction has ended. */
  afterwards(work: (outcome: Outcome) => Promise<void>): void;
  /**
   * Registers a wait for work that the change has queued, which answers the fields of the output that the work changed.
   * A page is answered at once, and follows the work itself. Every other caller is answered after the wait.
   */
  awaits(wait: (runtime: Runtime, answer: object) => Promise<object>): void;
}

interface Definition<
  Name extends string,
  Need extends Requirement,
  Input extends z.ZodType,
  Output extends z.ZodType,
  Context,
> {
  name: Name;
  summary: string;
  right: Need;
  /** Takes paths of the server's machine, so only a command run there may ask for it. */
  localOnly?: true;
  /** What a token needs for it, where that does not follow from its right. Null: no token will do. */
  scope?: Scope | null;
  /** It exists only for the pages. Its route works like any other, and the reference lists it apart. */
  forPages?: true;
  /** A query that may compute for seconds, so a server runs it on a thread. With "unpaged", only a call for a whole list may. */
  lengthy?: true | "unpaged";
  /** A query that cannot be asked for less, so `readSeconds` does not stop it. */
  noTimeLimit?: true;
  input: Input;
  output: Output;
  /** A refusal that is thrown takes everything back. One that is returned keeps what was done until then. */
  run(context: Context, input: z.output<Input>): Promise<z.input<Output> | Refusal>;
}

/** Its context depends on its right and effect, so only `perform` can run it. */
export interface Operation<
  Name extends string = string,
  Input extends z.ZodType = z.ZodType,
  Output extends z.ZodType = z.ZodType,
  Effect extends "read" | "change" = "read" | "change",
> extends Definition<Name, Requirement, Input, Output, never> {
  effect: Effect;
  access: ProfileNeed & { targets?(input: z.output<Input>): Targets };
  command?: Commands;
}

/** Defines something that changes data. It runs in one transaction, and must write an audit record. */
export function operation<
  Name extends string,
  Need extends Requirement,
  Input extends z.ZodType,
  Output extends z.ZodType,
>(
  definition: Definition<Name, Need, Input, Output, ChangeContext<CallerFor<Need>>> & {
    access: ChangeAccess<z.output<Input>>;
    command?: Commands<z.input<Input>, z.output<Output>>;
  },
): Operation<Name, Input, Output, "change"> {
  return { ...definition, command: definition.command as Commands | undefined, effect: "change" };
}

/** Defines something that only reads. It runs in a read-only transaction. */
export function query<
  Name extends string,
  Need extends Requirement,
  Input extends z.ZodType,
  Output extends z.ZodType,
>(
  definition: Definition<Name, Need, Input, Output, ReadContext<CallerFor<Need>>> & {
    access: ProfileNeed;
    command?: Commands<z.input<Input>, z.output<Output>>;
  },
): Operation<Name, Input, Output, "read"> {
  return { ...definition, command: definition.command as Commands | undefined, effect: "read" };
}
