import { perform } from "@/lib/assembly/operations/perform";
import { findOperation } from "@/lib/assembly/operations/registry";
import type { Actor } from "@/lib/kernel/access/actor";
import type { Operation } from "@/lib/kernel/operations/operation";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { type Form, type FormName, forms } from "./forms";
import { Spool, type Stretch } from "./spool";

/** A query, as plain data that can go to a thread. */
export interface ReadJob {
  actor: Actor;
  name: string;
  input: unknown;
  /** Without it, the answer is the query's output. `spool` is the file for a large answer, and is made only for one. */
  writing?: { form: FormName; spool: string };
}

/** An answer in its form. */
export interface Written {
  stretches: Stretch[];
  fileName?: string;
  /** Of a list that can be paged. */
  total?: number;
}

const LONGEST_PAGE = 1000;
const LONGEST_PIECE = 3 * 2 ** 18;

export function isLengthy({ lengthy }: Operation, input: unknown): boolean {
  if (lengthy !== "unpaged") return lengthy !== undefined;
  const limit = (input as { limit?: unknown } | null)?.limit;
  return typeof limit !== "number" || limit > LONGEST_PAGE;
}

export async function doRead(runtime: Runtime, job: ReadJob, signal?: AbortSignal): Promise<unknown> {
  const { actor, input, writing } = job;
  const operation = findOperation(job.name) as Operation;
  if (!writing) return perform(runtime, actor, operation, input, { signal });

  const { items, text, bytes, frame } = forms[writing.form] as Form<unknown, object>;
  const spool = new Spool(runtime.config, writing.spool);
  const deliver = async (found: object[] | string, field = "items"): Promise<void> => {
    if (typeof found === "string") {
      if (text) await spool.add(...text(found, field));
    } else if (items && found.length > 0) for (const part of items(found, field)) await spool.add(...part);
  };
  // Base64 can be written in pieces only if those are cut at multiples of three.
  let odd = Buffer.alloc(0);
  const deliverBytes = async (piece: Buffer): Promise<void> => {
    signal?.throwIfAborted();
    const all = odd.length > 0 ? Buffer.concat([odd, piece]) : piece;
    const end = all.length - (all.length % 3);
    odd = Buffer.from(all.subarray(end));
    for (let at = 0; bytes && at < end; at += LONGEST_PIECE)
      await spool.add(...bytes(all.subarray(at, Math.min(at + LONGEST_PIECE, end))));
  };
  const answer = await perform(runtime, actor, operation, input, {
    signal,
    deliver: (items ?? text) && isLengthy(operation, input) ? deliver : undefined,
    deliverBytes: bytes && deliverBytes,
  });
  if (bytes && odd.length > 0) await spool.add(...bytes(odd));
  const { body, fileName } = frame(answer, spool.names, operation.name);
  const stretches = body.flatMap((piece) =>
    typeof piece === "string" ? Buffer.from(piece) : spool.stretchesOf(piece.section),
  );
  return { stretches, fileName, total: (answer as { total?: number } | null)?.total } satisfies Written;
}
