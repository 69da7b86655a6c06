import { type SQL, sql } from "drizzle-orm";
import type { NamedContents } from "@/lib/estate/objects/object-contents";
import {
  BATCH_BYTES,
  fromBatch,
  pack,
  type PackedBatch,
  type PackedContent,
} from "@/lib/platform/contents/packed";
import { loadContents } from "@/lib/platform/contents/store";
import { array, type Database, table } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { nameBounds } from "@/lib/text/formats/names";
import type { SideAddress } from "./side-address";

export interface SideObject extends NamedContents {
  namespace: string;
  /** Null for a file. */
  version: number | null;
}

/** What one side of a comparison holds, whether that is in the database, in a location or in an upload. */
export interface Side {
  label: string;
  application: string | null;
  /** Its contents can be fetched by their hashes. */
  stored: boolean;
  /** A query of SideObject rows. */
  objects: SQL;
  notes: string[];
  /** The contents of these files of its objects, by hash. Where they are large, it may give only the first ones. */
  load(files: readonly { hash: string; path: string }[]): Promise<Map<string, PackedContent>>;
}

/** Stops at a batch's worth of bytes, once it has the content `first`. */
export async function collect(
  batches: AsyncIterable<PackedBatch>,
  first = "",
): Promise<Map<string, PackedContent>> {
  const contents = new Map<string, PackedContent>();
  let bytes = 0;
  for await (const batch of batches) {
    for (const content of fromBatch(batch)) contents.set(content.hash, content);
    if ((bytes += batch.buffer.length) >= BATCH_BYTES && contents.has(first)) break;
  }
  return contents;
}

export function storedContents(db: Database): Side["load"] {
  return (files) => collect(loadContents(db, [...new Set(files.map(({ hash }) => hash))]), files[0]?.hash);
}

/** What an address asks of the names, types and parts in `o` and `v`. */
export function chosenBy({ name, types, loadable }: SideAddress): (SQL | false | "" | undefined)[] {
  const { low, high } = nameBounds(name ?? "*");
  return [
    name && sql`o.name between ${low} and ${high}`,
    types && sql`v.type = any(${array(types, "text")})`,
    loadable && sql`v.loadable is not null`,
  ];
}

export function allOf(conditions: readonly (SQL | false | "" | undefined)[]): SQL {
  return sql.join(conditions.filter(Boolean) as SQL[], sql` and `);
}

const columns = {
  name: "text",
  namespace: "text",
  type: "text",
  version: "int",
  source: "text",
  sourcePath: "text",
  codePage: "text",
  loadable: "text",
  loadablePath: "text",
} as const;
export const sideColumns = Object.keys(columns);

export function fromMemory(objects: readonly NamedContents[]): SQL {
  const rows = objects.map((object) => ({
    ...object,
    namespace: objectType(object.type).namespace,
    version: null,
  }));
  return sql`select * from ${table("files", rows, columns)}`;
}

export function oneFileSide(
  label: string,
  file: Pick<NamedContents, "name" | "type" | "sourcePath" | "codePage">,
  bytes: Uint8Array,
): Side {
  const content = pack(bytes);
  return {
    label,
    application: null,
    stored: false,
    objects: fromMemory([{ ...file, source: content.hash, loadable: null, loadablePath: null }]),
    notes: [],
    load: async () => new Map([[content.hash, content]]),
  };
}
