import { availableParallelism, getPriority, setPriority } from "node:os";
import { setImmediate } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";
import type { Piscina } from "piscina";
import type { TaskOutcome, Tasks } from "@/lib/assembly/wiring/file-worker";
import { startThreadPool } from "@/lib/platform/runtime/thread-pool";
import { slot } from "@/lib/platform/runtime/slot";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { Refusal } from "@/lib/text/refusal";
import { unlessLarge } from "./large-contents";
import { toBatch } from "./packed";

const CORES = Math.min(availableParallelism(), 4);
/** A thread that checks sources takes about 100 MB, and a server's memory should not grow with its machine's cores. */
const SERVER_THREADS = Math.min(CORES, 2);
/** Below this many files, starting a thread costs more than the work, unless one of them is large. */
const WORTH_A_THREAD = 400;
/** A command's thread holds its next task too, since the main thread may be at one of its own when that is due. */
const TASKS_IN_HAND = 2;

type Input<Name extends keyof Tasks> = Parameters<Tasks[Name]>[0];
type Result<Name extends keyof Tasks> = Awaited<ReturnType<Tasks[Name]>>;

/** The work that can go to a thread. A little of it is done on the main thread instead. */
export const threadTasks = slot<Tasks>("the threads' tasks");

let pool: Promise<Piscina> | undefined;
let threads = SERVER_THREADS;
let isCommand = false;
let underWay = 0;
/** A command's tasks that no thread has room for yet. Each goes on when it is told where to run. */
const waiting: ((where: "here" | "thread") => void)[] = [];
let turn: Promise<unknown> = Promise.resolve();

/** Nobody else waits for a command's main thread, so that works too, and a thread less has to start and warm up. */
export function workAsCommand(): void {
  isCommand = true;
  threads = Math.max(1, CORES - 1);
}

/** For a thread that is there for long work already. It does every task itself. */
export function workAlone(): void {
  threads = 0;
}

/** How many tasks are worth having under way. Without threads, results that wait would only take memory. */
export function tasksAhead(): number {
  return threads === 0 ? 0 : 2 * (isCommand ? CORES : SERVER_THREADS);
}

/** For a thread: pages go before its work. Only on Linux has each thread a priority of its own. */
export function lowerThreadPriority(): void {
  if (!isMainThread && process.platform === "linux") setPriority(Math.min(getPriority(process.pid) + 10, 19));
}

function startPool(): Promise<Piscina> {
  return startThreadPool("file-worker", {
    maxThreads: threads,
    concurrentTasksPerWorker: isCommand ? TASKS_IN_HAND : 1,
    // A thread that has checked sources keeps some 80 MB for as long as it lives.
    idleTimeout: 5000,
    resourceLimits: { maxYoungGenerationSizeMb: 24 },
  });
}

/** For a process that is about to end: the threads then go while it waits for something else. */
export async function endThreads(): Promise<void> {
  const ending = pool;
  pool = undefined;
  // Work that has failed may leave some, and they would start the threads again.
  waiting.length = 0;
  await (await ending?.catch(() => undefined))?.destroy();
}

/** Starts the threads ahead of work on `total` files, while the caller waits for something else. Answers whether it did. */
export function warmThreads(total: number): boolean {
  if (total < WORTH_A_THREAD) return false;
  // If they cannot start, the work itself will say so.
  for (let thread = 0; thread < threads; thread++)
    runAside("findDamaged", toBatch([]), total).catch(() => {});
  return true;
}

async function runHere<Name extends keyof Tasks>(name: Name, input: Input<Name>): Promise<Result<Name>> {
  return (await threadTasks.get())[name](input as never) as Result<Name>;
}

/** Between two tasks on the main thread, the threads and Postgres get their answers. */
function nextTurn(): Promise<unknown> {
  return (turn = turn.then(() => setImmediate()));
}

function threadsHaveRoom(): boolean {
  return !isCommand || underWay < threads * TASKS_IN_HAND;
}

/** Runs a task that is part of a piece of work on `total` files. */
export async function runTask<Name extends keyof Tasks>(
  name: Name,
  input: Input<Name>,
  total: number,
): Promise<Result<Name>> {
  if (isCommand && total >= WORTH_A_THREAD) await nextTurn();
  return threadsHaveRoom() ? runAside(name, input, total) : runHere(name, input);
}

/** The same, where the main thread has something else to do meanwhile. */
export async function runAside<Name extends keyof Tasks>(
  name: Name,
  input: Input<Name>,
  total: number,
): Promise<Result<Name>> {
  if (threads === 0 || (isCommand && total < WORTH_A_THREAD)) return runHere(name, input);
  if (total < WORTH_A_THREAD)
    return unlessLarge(
      () => runHere(name, input),
      () => runAside(name, input, WORTH_A_THREAD),
    );
  if (threadsHaveRoom()) underWay++;
  else if ((await new Promise((go) => waiting.push(go))) === "here") return runHere(name, input);
  try {
    const started = await (pool ??= startPool());
    const outcome: TaskOutcome = await started.run(
      { name, input, types: installedTypes().added },
      { transferList: ("port" in input ? [input.port] : []) as never },
    );
    if ("refused" in outcome) throw Refusal.from(outcome.refused);
    return outcome.result as Result<Name>;
  } finally {
    const next = waiting.shift();
    if (next) next("thread");
    else underWay--;
  }
}

/** Waits for work that was put aside. Meanwhile a command's main thread takes the tasks that would come last. */
export async function helpWith<Done>(work: Promise<Done>): Promise<Done> {
  let ended = false;
  const watched = work.finally(() => (ended = true));
  // Its error is thrown below.
  watched.catch(() => {});
  for (await nextTurn(); !ended && waiting.length > 0; await nextTurn()) waiting.pop()?.("here");
  return watched;
}
