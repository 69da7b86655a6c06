import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { callerOf } from "@/lib/assembly/operations/caller";
import { type Caller, findOperation } from "@/lib/assembly/operations/registry";
import type { Actor } from "@/lib/kernel/access/actor";
import type { Operation } from "@/lib/kernel/operations/operation";
import { unlessLarge } from "@/lib/platform/contents/large-contents";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { scratchFolder } from "@/lib/platform/uploads/uploads";
import { Refusal } from "@/lib/text/refusal";
import { streamOf } from "../answers";
import type { FormName } from "./forms";
import { doRead, isLengthy, type ReadJob, type Written } from "./read-job";
import { readOnThread } from "./read-threads";

/** Whom a read is for. */
export interface Reader {
  runtime: Runtime;
  actor: Actor;
  /** Aborts when they have stopped waiting. */
  left?: AbortSignal;
}

/** Reads until the reader leaves or the time is up. */
async function read({ runtime, left }: Reader, operation: Operation, job: ReadJob): Promise<unknown> {
  const { readSeconds } = runtime.config;
  const end = new AbortController();
  const abandon = (): void =>
    end.abort(new Refusal("unavailable", "abandoned", "The caller has stopped waiting for the answer."));
  const expire = (): void =>
    end.abort(
      new Refusal(
        "unavailable",
        "took-too-long",
        `This took more than ${readSeconds} s, and was stopped. Ask for less at a time, use the command line on the server, or have the operator raise readSeconds.`,
      ),
    );
  const timer = operation.noTimeLimit ? undefined : setTimeout(expire, readSeconds * 1000);
  if (left?.aborted) abandon();
  left?.addEventListener("abort", abandon);
  try {
    end.signal.throwIfAborted();
    if (isLengthy(operation, job.input)) return await readOnThread(runtime, job, end.signal);
    return await unlessLarge(
      () => doRead(runtime, job, end.signal),
      async () => {
        if (job.writing) await rm(job.writing.spool, { force: true });
        return readOnThread(runtime, job, end.signal);
      },
    );
  } finally {
    clearTimeout(timer);
    left?.removeEventListener("abort", abandon);
  }
}

/** Calls operations by name for a request. A change goes on when its caller leaves, and has no time limit. */
export function requestCaller(reader: Reader): Caller {
  const { runtime, actor } = reader;
  return async (name, input) => {
    const operation = findOperation(name);
    return operation?.effect === "read"
      ? ((await read(reader, operation, { actor, name, input })) as never)
      : callerOf(runtime, actor)(name, input);
  };
}

export interface Body extends Pick<Written, "fileName" | "total"> {
  body: Uint8Array<ArrayBuffer> | ReadableStream;
}

/**
 * A query's answer as the body of a response. The query has ended before the first byte is sent, so a refusal never
 * leaves half a file, and a slow download holds no connection to the database.
 */
export async function readBody(
  reader: Reader,
  operation: Operation,
  input: unknown,
  form: FormName,
): Promise<Body> {
  const { runtime, actor, left } = reader;
  const spool = join(scratchFolder(runtime.config), `answer-${randomUUID()}`);
  // What cannot be removed now is cleared out of the folder after a day.
  const removeSpool = (): Promise<void> => rm(spool, { force: true }).catch(() => {});
  const job = { actor, name: operation.name, input, writing: { form, spool } };
  const { stretches, ...about } = (await read(reader, operation, job).catch(async (error) => {
    await removeSpool();
    throw error;
  })) as Written;
  if (stretches.every((stretch) => stretch instanceof Uint8Array))
    return {
      ...about,
      body: stretches.length === 1 && stretches[0] ? stretches[0] : Buffer.concat(stretches),
    };

  if (left?.aborted) await removeSpool();
  left?.addEventListener("abort", () => void removeSpool());
  async function* pieces(): AsyncGenerator<Uint8Array> {
    try {
      for (const stretch of stretches) {
        if (!(stretch instanceof Uint8Array))
          yield* createReadStream(spool, { start: stretch.start, end: stretch.end - 1 });
        else if (stretch.length > 0) yield stretch;
      }
    } finally {
      await removeSpool();
    }
  }
  return { ...about, body: streamOf(pieces()) };
}
