import { sql } from "drizzle-orm";
import { EXITS } from "@/lib/platform/exit-runner/exit-scope";
import { addedTypesList } from "@/lib/estate/foreign-types/load-types";
import { type AddedType, setAddedTypes } from "@/lib/text/formats/added-types";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import { ROUTINE } from "@/lib/platform/runtime/preparing-client";

/** Loads the added types, and answers the exits that are on. Every operation needs both, so it is one query. */
export async function loadSiteRules(db: Database): Promise<string[]> {
  const { types, exits } = only(
    await rows<{ types: AddedType[]; exits: string[] | null }>(
      db,
      sql`${ROUTINE} select ${addedTypesList} as types, (select value from settings where name = ${EXITS}) as exits`,
    ),
  );
  setAddedTypes(types);
  return exits ?? [];
}
