import { limitFault } from "@/lib/kernel/access/limits";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { Dictionary, dictionaryAddress, type Listed, USUAL_DICTIONARY } from "./dictionary";

/** For finding and completing names, where a dictionary that is hidden or out of reach has none. */
export async function visibleEntries({ tx, user }: ReadContext): Promise<readonly Listed[]> {
  if (user.may.versions === "none" || limitFault(user, "applications", USUAL_DICTIONARY, "read")) return [];
  try {
    return (await Dictionary.open(tx, dictionaryAddress.parse({}))).listed;
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}
