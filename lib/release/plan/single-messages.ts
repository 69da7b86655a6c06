import { sql, type SQL } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { ensureScans } from "@/lib/estate/objects/scan-store";
import { heldVersion, lastVersion } from "@/lib/estate/placements/placements";
import { kindOf, readsLocation } from "@/lib/estate/routes/route-kinds";
import { pack, toBatch } from "@/lib/platform/contents/packed";
import { loadBytes, storeContents } from "@/lib/platform/contents/store";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { raise } from "@/lib/text/findings";
import { type CodePage, decodeCharacters, decodeText } from "@/lib/text/formats/code-pages";
import { groupBy } from "@/lib/text/formats/group-by";
import { differingMessages, readMessages, withMessagesOf } from "@/lib/text/formats/message-file";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { encodeText } from "@/lib/text/formats/transcode";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Origin } from "./origin";
import type { Match, Selected } from "./selection";

// A message file is one object. The entry 0042,E makes a version of it that is the destination's, but for that message.

/** Starts the reason of such a plan entry. A promotion knows by it that only some messages were meant. */
const FOR_MESSAGES = "listed for message";

type Stored = Pick<Selected, "source" | "codePage">;

interface Version extends Stored {
  id: number;
  isHeld: boolean;
  isBase: boolean;
  /** The origin's file was made from this version, or from one that descends from it. */
  isAncestor: boolean;
}

function messageOf({ name, type }: ListEntry): string | undefined {
  return type === "E" && /^\d{1,4}$/.test(name) ? name.padStart(4, "0") : undefined;
}

async function textOf(db: Database, file: Stored | undefined): Promise<string> {
  if (!file?.source || file.codePage === "binary") return "";
  return decodeText(await loadBytes(db, file.source), file.codePage);
}

function notWhole(message: string): Refusal {
  return new Refusal("invalid", "messages-not-whole", message, "list");
}

/** As `origin.match`, where a message's number stands for the message files that have it, in any language. */
export async function matchWithMessages(
  db: Database,
  origin: Origin,
  list: readonly ListEntry[],
): Promise<Match[]> {
  const numbers = list.map(messageOf);
  if (!numbers.some(Boolean)) return origin.match(list);
  const found = await origin.match(list.map((entry, at) => (numbers[at] ? { ...entry, name: "*" } : entry)));
  const files = new Map(found.filter(({ entry }) => numbers[entry]).map((file) => [file.source, file]));
  await origin.store([...files.values()]);
  const contained = new Map<string | null, Set<string>>();
  for (const [hash, file] of files)
    contained.set(hash, new Set(readMessages(await textOf(db, file)).map(({ number }) => number)));
  return found.flatMap((match) => {
    const message = numbers[match.entry];
    if (!message) return match;
    return contained.get(match.source)?.has(message) ? { ...match, message } : [];
  });
}

/** Cuts the message files that the list names only by messages down to those messages, or refuses. */
export async function keepToMessages(
  tx: Database,
  event: Event,
  matches: readonly Match[],
  objects: Selected[],
): Promise<Selected[]> {
  const ofFiles = groupBy(
    matches.filter(({ type }) => type === "E"),
    objectKey,
  );
  // A check-out changes no release, and an edit needs the whole file.
  if (kindOf(event).name === "check-out") return objects;
  for (const [at, object] of objects.entries()) {
    const listed = (object.type === "E" && ofFiles.get(objectKey(object))) || [];
    const numbers = [...new Set(listed.flatMap(({ message }) => message ?? []))].sort();
    if (numbers.length > 0 && listed.every(({ message }) => message))
      objects[at] = await cutDown(tx, event, object, numbers);
  }
  return objects;
}

async function cutDown(tx: Database, event: Event, file: Selected, numbers: string[]): Promise<Selected> {
  const { name } = file;
  if (kindOf(event).removes || event.options.transfer === "move")
    throw notWhole(
      `${name} is one object, so message ${listSome(numbers)} cannot leave ${event.from.name} alone. Delete it from the file and release that, or list ${name},E.`,
    );
  const versions = await versionsAround(tx, event, file);
  const [held, base] = [versions.find(({ isHeld }) => isHeld), versions.find(({ isBase }) => isBase)];
  const [there, here] = [await textOf(tx, held), await textOf(tx, file)];
  const reason = `${FOR_MESSAGES} ${listSome(numbers)}`;
  const others = differingMessages(there, here).filter((number) => !numbers.includes(number));
  if (others.length === 0) return { ...file, reason };

  // Only files make versions. One that is cut from a file must not claim changes that it lacks, nor drop any.
  if (!readsLocation(event) || file.version || (held ? !held.isAncestor : base))
    throw notWhole(
      `${name} would also change message ${listSome(others)} in ${event.to.name}, since it goes there as one version. Add those numbers to the list, or list ${name},E.`,
    );
  const content = pack(await encodeLike(tx, file, withMessagesOf(there, here, numbers)));
  await storeContents(tx, toBatch([content]));
  const { source: found = file.source as string, ...paths } = file.originForm ?? {};
  const part = {
    ...file,
    reason,
    source: content.hash,
    baseId: held?.id,
    originForm: { ...paths, cutFrom: found },
  };
  await ensureScans(tx, [part]);
  return part;
}

/** What the destination holds, and what the origin's file is based on. */
function versionsAround(tx: Database, event: Event, { name, baseId }: Selected): Promise<Version[]> {
  const held = heldVersion(sql`o.id`, event.to.id);
  const base = sql`coalesce(${baseId ?? null}::int, ${lastVersion(sql`o.id`, event.from.id)}, (select id from versions where object_id = o.id and number = 1))`;
  return rows(
    tx,
    sql`select v.id, v.source, v.code_page as "codePage", v.id = ${held} as "isHeld", v.id = b.id as "isBase",
          b.lineage @> v.edit_number as "isAncestor"
        from objects o join versions b on b.id = ${base} join versions v on v.id in (b.id, ${held})
        where o.application_id = ${event.applicationId} and o.name = ${name} and o.namespace = ${objectType("E").namespace}`,
  );
}

/** In the file's code page, and with its line ends. */
async function encodeLike(tx: Database, { name, source, codePage }: Selected, text: string): Promise<Buffer> {
  const page = codePage as CodePage;
  const lineEnd = /\r\n|[\n\u0085]/.exec(decodeCharacters(await loadBytes(tx, source as string), page))?.[0];
  const mark = page.startsWith("utf-16") ? "\uFEFF" : "";
  const bytes = lineEnd && encodeText(mark + text.replaceAll("\n", lineEnd), page);
  if (bytes instanceof Uint8Array) return bytes;
  throw notWhole(
    `No single message can be taken from ${name}: ${bytes ? `its code page lacks "${bytes.lacks}", which the other messages have` : "it has no line ends"}. List ${name},E.`,
  );
}

interface Promoted {
  objectId: number;
  name: string;
  number: number;
  /** The event that the promotions started from, and its list. */
  first: string;
  list: ListEntry[];
  version: Stored;
  /** What the version replaced in the first event's destination. */
  replaced: Stored | null;
  /** What it would replace now. */
  held: Stored | null;
}

/**
 * A promotion moves versions as they are, so it cannot cut a message file down again. Where the first event carried single
 * messages, this finds the other messages that would go along.
 */
export async function findOtherMessages(db: Database, event: Event): Promise<Finding[]> {
  if (event.promotedFrom === null) return [];
  const findings: Finding[] = [];
  for (const { objectId, name, number, first, list, ...files } of await promotedMessages(db, event)) {
    const text = await textOf(db, files.version);
    const changedFrom = async (file: Stored | null): Promise<string[]> =>
      differingMessages(await textOf(db, file ?? undefined), text);
    const carried = new Set([...list.map(messageOf), ...(await changedFrom(files.replaced))]);
    const others = (await changedFrom(files.held)).filter((message) => !carried.has(message));
    if (others.length === 0) continue;
    findings.push({
      ...raise("other-messages"),
      objectId,
      evidence: others.join(),
      message: `${first} carried single messages, but version ${number} of ${name} would also change message ${listSome(others)} in ${event.to.name}. Promote the events that changed those first and validate again, or have an authorizer waive this to take them along.`,
    });
  }
  return findings;
}

/** The plan's message files that an earlier event, through any number of promotions, listed only by messages. */
function promotedMessages(db: Database, event: Event): Promise<Promoted[]> {
  const stored = (id: SQL): SQL =>
    sql`(select json_build_object('source', source, 'codePage', code_page) from versions where id = ${id})`;
  return rows(
    db,
    sql`with recursive earlier as (
          select id, name, list, promoted_from from events where id = ${event.promotedFrom}
          union select m.id, m.name, m.list, m.promoted_from from events m join earlier on m.id = earlier.promoted_from
        )
        select o.id as "objectId", o.name, v.number, m.name as first, m.list, ${stored(sql`v.id`)} as version,
          ${stored(sql`was.replaces_id`)} as replaced, ${stored(heldVersion(sql`o.id`, event.to.id))} as held
        from plan_entries e, earlier m,
          lateral (select * from plan_entries where event_id = m.id and object_id = e.object_id and version_id = e.version_id
                     and starts_with(reason, ${FOR_MESSAGES}) offset 0) was
          join objects o on o.id = was.object_id join versions v on v.id = was.version_id
        where e.event_id = ${event.id} and e.type = 'E' order by o.name`,
  );
}
