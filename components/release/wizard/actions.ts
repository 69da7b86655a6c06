"use server";

import { headers } from "next/headers";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { gateway, type Result } from "@/lib/web/gateway";

/** It only reads, but a whole object list does not fit in the address of a GET route. */
export async function pickObjects(input: InputOf<"object.pick">): Promise<Result<OutputOf<"object.pick">>> {
  return gateway().read(await headers(), "object.pick", input);
}
