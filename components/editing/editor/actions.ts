"use server";

import { headers } from "next/headers";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { gateway, type Result } from "@/lib/web/gateway";
import type { Check } from "./views";

/** It only reads, but a whole source does not fit in the address of a GET route. */
export async function checkText(input: InputOf<"editor.check">): Promise<Result<Check>> {
  return gateway().read(await headers(), "editor.check", input);
}
