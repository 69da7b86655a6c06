import { sql } from "drizzle-orm";
import {
  type Application,
  findApplication,
  findLink,
  findStatus,
  type Status,
} from "@/lib/estate/applications/find";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { Workspace } from "@/lib/estate/objects/workspace";
import { fromBatch, unpack } from "@/lib/platform/contents/packed";
import { isPresent } from "@/lib/platform/contents/removed";
import { loadContents } from "@/lib/platform/contents/store";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { type CodePage, decodeText } from "@/lib/text/formats/code-pages";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { readMemberFiles } from "./member-files";
import type { Source } from "./read-definitions";

const types = ["V", "3CPY"];

interface Held {
  name: string;
  type: string;
  codePage?: CodePage | "binary";
  bytes?: Uint8Array;
}

async function inWorkspace(db: Database, application: Application, status: Status): Promise<Held[]> {
  const workspace = await Workspace.open(db, application, await findLink(db, application, status));
  const found = await workspace.find((_, type) => types.includes(type), true);
  const files = await readMemberFiles(workspace, found);
  return found.map(({ name, type }) => ({ name, type, ...files.get(objectKey({ name, type })) }));
}

async function inStatus(db: Database, application: Application, status: Status): Promise<Held[]> {
  const versions = await rows<Held & { hash: string }>(
    db,
    sql`select distinct on (o.name, o.id) o.name, v.type, v.source as hash, v.code_page as "codePage"
        from objects o join versions v on v.object_id = o.id
        where o.application_id = ${application.id} and v.type = any(${array(types, "text")}) and ${isPresent}
          and v.source is not null and (${status.type === "control"} or exists
            (select from placements where version_id = v.id and status_id = ${status.id} and closed_at is null))
        order by o.name, o.id, v.number desc`,
  );
  const contents = new Map<string, Buffer>();
  for await (const batch of loadContents(db, [...new Set(versions.map(({ hash }) => hash))]))
    for (const content of fromBatch(batch)) contents.set(content.hash, unpack(content));
  return versions.map((version) => ({ ...version, bytes: contents.get(version.hash) }));
}

/** An application's DDMs and copybooks. Those outside the range come as siblings. */
export async function objectTexts(
  db: Database,
  from: { application: string; status: string; name: string },
): Promise<Source[]> {
  const [application, status] = [
    await findApplication(db, from.application),
    await findStatus(db, from.status),
  ];
  const held = await (isWorkspace(status.type) ? inWorkspace : inStatus)(db, application, status);
  const range = parseRange(from.name);
  return held.flatMap(({ name, type, bytes, codePage }) =>
    bytes && codePage && codePage !== "binary"
      ? {
          name: `${application.name}/${name}.${objectType(type).extensions[0]}`,
          text: decodeText(bytes, codePage),
          found: range.kind !== "exact",
          sibling: !inRange(range, name),
        }
      : [],
  );
}
