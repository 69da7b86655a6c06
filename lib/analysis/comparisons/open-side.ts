import { type SQL, sql } from "drizzle-orm";
import {
  type Application,
  findApplication,
  type Link,
  linkIfAny,
  type Status,
} from "@/lib/estate/applications/find";
import { findHolding, type Holding } from "@/lib/estate/applications/find-baseline";
import { assembleObjects, type Clash, describeClash } from "@/lib/estate/objects/found-objects";
import { surveyFiles } from "@/lib/estate/objects/survey-files";
import { Workspace } from "@/lib/estate/objects/workspace";
import { narrowSide } from "@/lib/estate/selections/narrow-side";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import type { PackedBatch } from "@/lib/platform/contents/packed";
import type { Location } from "@/lib/platform/locations/location";
import { openLocation } from "@/lib/platform/locations/open-location";
import { array, type Database } from "@/lib/platform/runtime/database";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { detectCodePage } from "@/lib/text/formats/code-pages";
import { inRange, normalizeName, parseRange } from "@/lib/text/formats/names";
import { typeOfFileName } from "@/lib/text/formats/object-files";
import { Refusal } from "@/lib/text/refusal";
import { listSide, planSide } from "./event-sides";
import { findLibrary } from "./find-library";
import { findDataSet } from "./placement-criteria";
import { collect, fromMemory, oneFileSide, type Side } from "./side";
import type { Comparison, SideAddress } from "./side-address";
import { readUploadedFile } from "./uploaded-file";
import { versionSide } from "./version-side";

/** A refusal's field says which side it is about. */
export async function openSides(context: ReadContext, input: Comparison): Promise<[Side, Side]> {
  const open = (which: "before" | "after"): Promise<Side> =>
    openSide(context, input[which]).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      throw error.reworded(error.message, `${which}.${error.field ?? "status"}`);
    });
  return [await open("before"), await open("after")];
}

const ofVersions = {
  version: "a version",
  at: "a time",
  event: "an event",
  addedBy: "a user",
  addedFrom: "a time",
  addedUntil: "a time",
  addedThrough: "a terminal",
  state: "a state",
  arrival: "an arrival",
  job: "a job",
  dataSet: "a data set",
} as const;

export async function openSide(context: ReadContext, address: SideAddress): Promise<Side> {
  const { tx } = context;
  const [historic] = (Object.keys(ofVersions) as (keyof typeof ofVersions)[]).filter(
    (field) => address[field] !== undefined,
  );
  const [alone, second] = (["upload", "plan", "list"] as const).filter((field) => address[field]);
  if (
    alone &&
    (second ?? historic ?? address.application ?? address.library ?? address.status ?? address.select)
  )
    throw new Refusal(
      "invalid",
      "side-stands-alone",
      `${alone === "upload" ? "An upload" : `An event's ${alone}`} stands alone: give no application, status, version or select clause with it.`,
      alone,
    );
  if (address.upload) return uploadSide(context, address.upload, address.types?.[0]);
  if (address.plan ?? address.list)
    return (address.plan ? planSide(tx, address.plan, address) : listSide(tx, address.list as string)).catch(
      (error) => {
        throw error instanceof Refusal ? error.reworded(error.message, alone) : error;
      },
    );
  const { application, status, link, baseline, at } = await findPlace(tx, address);
  if (baseline) {
    if (address.files || (address.state ?? address.arrival ?? address.job ?? address.event))
      throw new Refusal(
        "invalid",
        "conflicting-options",
        `${baseline} is a baseline, which has versions but no files, states or events. Name ${status.name} for those.`,
        "status",
      );
    const side = await versionSide(tx, application, status, { ...address, at });
    const label = `${application.name} baseline ${baseline}`;
    return narrowSide(tx, { ...side, label }, address.select, application);
  }
  const files = address.files ?? (!historic && (address.library !== undefined || isWorkspace(status.type)));
  if (!files)
    return narrowSide(tx, await versionSide(tx, application, status, address), address.select, application);
  if (!link)
    throw new Refusal(
      "invalid",
      "no-location",
      `${status.name} has no location, and so no files. Compare its versions.`,
      "status",
    );
  if (historic)
    throw new Refusal(
      "invalid",
      "files-have-no-history",
      `Files are read as they are now, and cannot be picked by ${ofVersions[historic]}. Compare the versions in ${status.name}.`,
      historic,
    );
  return narrowSide(
    tx,
    await fileSide(tx, application, status, link, address),
    address.select,
    application,
    link,
  );
}

async function findPlace(
  db: Database,
  address: SideAddress,
): Promise<Holding & { application: Application; link?: Link }> {
  if (address.library) return findLibrary(db, address.library, address);
  const name = address.dataSet ? await findDataSet(db, address.dataSet, address) : address.application;
  if (!name)
    throw new Refusal(
      "invalid",
      "side-missing",
      "Name an application, a library, an event or an upload.",
      "application",
    );
  const application = await findApplication(db, name);
  const holding = await findHolding(db, application, address.status ?? "CONTROL", address.at);
  return { ...holding, application, link: await linkIfAny(db, application, holding.status) };
}

interface Files {
  objects: SQL;
  clashes: Clash[];
}

/** Only the files that are asked for are read. */
async function someFiles(workspace: Workspace, { name, types, loadable }: SideAddress): Promise<Files> {
  const range = parseRange(name ?? "*");
  const { objects, clashes } = assembleObjects(
    await workspace.find(
      (found, type) => inRange(range, found) && (types?.includes(type) ?? true),
      types?.includes("V") ?? true,
    ),
  );
  return { objects: fromMemory(objects.filter((object) => !loadable || object.loadable)), clashes };
}

/** Most files are just what was placed there, and the database has those already. */
async function allFiles(
  db: Database,
  application: Application,
  status: Status,
  link: Link,
  location: Location,
): Promise<Files> {
  const { edited, leftOut, clashes } = await surveyFiles(db, application, status, link, location);
  const objects = sql`select o.name, o.namespace, v.type, null::int as version, v.source, v.source_path as "sourcePath", v.code_page as "codePage",
      case when p.with_loadable then v.loadable end as loadable, case when p.with_loadable then v.loadable_path end as "loadablePath"
    from objects o join placements p on p.object_id = o.id and p.status_id = ${status.id} and p.closed_at is null
      join versions v on v.id = p.version_id
    where o.application_id = ${application.id} and o.name <> all(${array(leftOut, "text")})
    union all ${fromMemory(edited)}`;
  return { objects, clashes };
}

async function fileSide(
  db: Database,
  application: Application,
  status: Status,
  link: Link,
  address: SideAddress,
): Promise<Side> {
  const location = openLocation(link.location);
  const isWhole = (address.name ?? "*") === "*" && !address.types && !address.loadable;
  const { objects, clashes } = isWhole
    ? await allFiles(db, application, status, link, location)
    : await someFiles(await Workspace.open(db, application, link, location), address);
  return {
    label: `${application.name} files in ${status.name}`,
    application: application.name,
    stored: false,
    objects,
    notes: clashes.map((clash) => `In ${status.name}, ${describeClash(clash, "")}, so it is left out.`),
    async load(files) {
      async function* batches(): AsyncGenerator<PackedBatch> {
        for await (const batch of location.read(
          files.map(({ path }) => ({ path })),
          { pack: true },
        ))
          yield batch.contents;
      }
      const [first] = files;
      const contents = await collect(batches(), first?.hash);
      // Any other that is lacking is asked for again, and is then the first.
      if (first && !contents.has(first.hash))
        throw new Refusal(
          "conflict",
          "changed-while-reading",
          `${first.path} in ${status.name} changed while it was being read. Try again.`,
        );
      return contents;
    },
  };
}

async function uploadSide(
  { config }: ReadContext,
  upload: NonNullable<SideAddress["upload"]>,
  givenType: string | undefined,
): Promise<Side> {
  const bytes = await readUploadedFile(config, upload.id);
  const fileName = upload.fileName.replace(/^.*[/\\]/s, "");
  const object = {
    name: normalizeName(fileName.replace(/\.[^.]*$/, "")),
    // A resource is what has no language.
    type: givenType ?? typeOfFileName(fileName, installedTypes()) ?? "9",
    sourcePath: fileName,
    codePage: detectCodePage(bytes, upload.codePage),
  };
  return oneFileSide(`the file ${fileName}`, object, bytes);
}
