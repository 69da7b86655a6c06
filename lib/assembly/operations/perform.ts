import type * as z from "zod";
import type { Actor } from "@/lib/kernel/access/actor";
import { operationFault, withinProfile } from "./profile-check";
import { admitToken } from "@/lib/kernel/access/token-check";
import { loadUsers, type User } from "@/lib/kernel/access/user";
import { type Audit, auditedTransaction } from "@/lib/kernel/audit/audited-transaction";
import { withTheseExits } from "@/lib/platform/exit-runner/exit-scope";
import { isBeyondExits, passOperationExits } from "@/lib/kernel/exits/operation-exits";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import { log } from "@/lib/platform/runtime/log";
import { inReadTransaction } from "@/lib/platform/runtime/read-transaction";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { errorCode, isLostConnection } from "@/lib/platform/runtime/system-error";
import type { ChangeContext, Operation, Outcome } from "@/lib/kernel/operations/operation";
import { parseInput } from "@/lib/kernel/operations/parse-input";
import { STILL_COMPILING } from "@/lib/platform/vocabulary/compile-shapes";
import { lookUp } from "./shared-look-ups";
import { loadSiteRules } from "./site-rules";

/** Runs `work`, an admitted operation, with whatever else must be in its transaction. */
export type Around = <Result>(tx: Database, work: () => Promise<Result>) => Promise<Result>;

export interface Performing extends Pick<ChangeContext, "deliver" | "deliverBytes"> {
  around?: Around;
  /** Ends a read. A change always runs to its end. */
  signal?: AbortSignal;
}

type Wait = Parameters<ChangeContext["awaits"]>[0];

/** An operation that needs an event's compiles is repeated after them. The plan may change each time, so there is a limit. */
const MOST_TURNS = 3;

/** Every adapter comes through here, so that rights, input and audit cannot differ between them. */
export async function perform<Input extends z.ZodType, Output extends z.ZodType>(
  runtime: Runtime,
  actor: Actor,
  operation: Operation<string, Input, Output>,
  input: z.input<Input>,
  how: Performing = {},
): Promise<z.output<Output>> {
  for (let turn = 1; ; turn++) {
    const waits: Wait[] = [];
    const result = await transact(runtime, actor, operation, input, how, waits);
    if (result instanceof Refusal) {
      if (result.code !== STILL_COMPILING || turn === MOST_TURNS) throw result;
      for (const wait of waits) await wait(runtime, {});
      continue;
    }
    if (actor.channel !== "web")
      for (const wait of waits) Object.assign(result as object, await wait(runtime, result as object));
    return result;
  }
}

async function transact<Input extends z.ZodType, Output extends z.ZodType>(
  runtime: Runtime,
  actor: Actor,
  operation: Operation<string, Input, Output>,
  input: z.input<Input>,
  { around = (_tx, work) => work(), signal, deliver, deliverBytes }: Performing,
  waits: Wait[],
): Promise<z.output<Output> | Refusal> {
  const { db, config, reserve } = runtime;
  const followUps: Parameters<ChangeContext["afterwards"]>[0][] = [];
  const followUp = async (outcome: Outcome): Promise<void> => {
    for (const work of followUps) await work(outcome).catch((error) => log(`After ${operation.name}`, error));
  };
  const runAs = async (
    user: User | undefined,
    tx: Database,
    audit: Audit,
  ): Promise<z.output<Output> | Refusal> => {
    const context: ChangeContext<User | undefined> = {
      tx,
      apart: reserve.db,
      config,
      actor,
      user,
      deliver,
      deliverBytes,
      audit,
      afterwards: followUps.push.bind(followUps),
      awaits: waits.push.bind(waits),
    };
    const exits = await lookUp(actor, operation, "site rules", () => loadSiteRules(tx));
    const parsed = parseInput(operation.input, input);
    const runWith = (given: unknown): ReturnType<typeof operation.run> =>
      withinProfile(tx, user, operation, given, () =>
        operation.run(context as never, given as z.output<Input>),
      );
    const answer = isBeyondExits(operation)
      ? await runWith(parsed)
      : await withTheseExits(exits, config, actor, async () => {
          const changes = await passOperationExits(tx, operation, parsed as Record<string, unknown>);
          const changed =
            Object.keys(changes).length > 0
              ? parseInput(operation.input, { ...(input as object), ...changes })
              : parsed;
          return runWith(changed);
        });
    return answer instanceof Refusal ? answer : operation.output.parse(answer);
  };
  const run = async (tx: Database, audit: Audit): Promise<z.output<Output> | Refusal> => {
    const user = await admit(tx, actor, operation);
    return around(tx, () => runAs(user, tx, audit));
  };

  const transaction =
    operation.effect === "read"
      ? inReadTransaction(runtime, signal, (tx) => run(tx, () => {}))
      : auditedTransaction(db, actor, run);
  const result = await transaction.catch(async (error) => {
    await followUp(isLostConnection(error) ? "unknown" : "rolled-back");
    throw isRace(error)
      ? new Refusal(
          "conflict",
          "race-lost",
          "Someone else was changing the same thing, so nothing was done. Look at it again, and repeat this if it is still needed.",
        )
      : error;
  });
  await followUp("committed");
  return result;
}

/** Refuses a caller who may not use the operation, whatever the input. */
export async function admit(tx: Database, actor: Actor, operation: Operation): Promise<User | undefined> {
  const { name, right, localOnly } = operation;
  if (right === "none" && !actor.token) return undefined;
  const { username } = actor;
  if (username === null) throw new Refusal("unauthenticated", "not-signed-in", "Sign in first.");
  const [user] = await lookUp(actor, operation, "user", () => loadUsers(tx, [username]));
  if (!user)
    throw new Refusal(
      "unauthenticated",
      "unknown-caller",
      `There is no user ${username}. An administrator can add one.`,
    );
  if (!user.active)
    throw new Refusal(
      "unauthenticated",
      "user-deactivated",
      `${user.name} is deactivated. Ask an administrator.`,
    );
  refuseIf(operationFault(user, operation));
  if (localOnly && actor.systemUser === undefined) {
    throw new Refusal(
      "forbidden",
      "local-only",
      `${name} reads the server's own folders, so it runs only from the command line there.`,
    );
  }
  return actor.token ? admitToken(tx, actor.token.id, user, operation) : user;
}

/** A unique violation or a deadlock: two transactions passed the same check, and the database stopped one. */
function isRace(error: unknown): boolean {
  return ["23505", "40P01"].includes(errorCode(error) ?? "");
}
