import { readFile, stat } from "node:fs/promises";
import type { Caller } from "@/lib/assembly/operations/registry";
import { describeError } from "@/lib/platform/runtime/system-error";
import { installedTypes, objectType } from "@/lib/platform/vocabulary/installed-types";
import { readText } from "@/lib/text/formats/code-pages";
import { counted } from "@/lib/text/formats/counted";
import { formatListEntry, type ListEntry, parseObjectList } from "@/lib/text/formats/object-list";
import { fitsPattern } from "@/lib/text/formats/select/name-pattern";
import { Refusal } from "@/lib/text/refusal";
import { withoutSequenceNumber } from "./deck-statements";
import type { Generation } from "./list-grammar";
import type { DeckMemory } from "./outcome";

/** The event that a list is made for. */
export interface ListFor {
  application: string;
  from: string;
  to: string;
  request?: string;
}
type Of<Type> = Extract<Generation, { type: Type }>;

const LARGEST_LIST = 16 * 1024 * 1024;

async function readWorkFile({ loadFile, workText, written }: DeckMemory): Promise<ListEntry[]> {
  if (written) return written;
  if (!loadFile && !workText)
    throw new Refusal(
      "invalid",
      "work-file-missing",
      `GENTYPE R reads work file 1. Give one with the deck; in a job, it is CMWKF01.`,
    );
  try {
    if (loadFile && (await stat(loadFile)).size > LARGEST_LIST)
      throw new Error("it is larger than the limit of 16 MB");
    const text = loadFile ? readText(await readFile(loadFile)) : (workText ?? "");
    return parseObjectList(text.split("\n").map(withoutSequenceNumber).join("\n"), installedTypes());
  } catch (error) {
    const cause = error instanceof Refusal ? error.message : `${describeError(error)}.`;
    throw new Refusal(
      "invalid",
      "cannot-read",
      `The work file ${loadFile ?? "CMWKF01"} cannot be read: ${cause}`,
    );
  }
}

async function narrowed(
  call: Caller,
  { application, from }: ListFor,
  items: { name: string; type: string }[],
  clauses: string[],
  files?: boolean,
): Promise<ListEntry[]> {
  let left = items;
  for (const select of clauses) {
    const found = await call("selection.find", { application, status: from, select, files });
    const keys = new Set(found.items.map(({ name, type }) => `${name},${type}`));
    left = left.filter(({ name, type }) => keys.has(`${name},${type}`));
  }
  return left.map(({ name, type }) => ({ name, type }));
}

/** The versions that nothing needs and that the retention rules let go, each by its number. */
async function retirable(call: Caller, { application }: ListFor, clauses: string[]): Promise<ListEntry[]> {
  const { items, counts } = await call("version.list", { application, view: "removable" });
  let list = items.map(({ name, type, version }) => ({ name, type, version }));
  if (list.length === 0)
    throw new Refusal(
      "not-found",
      "nothing-to-retire",
      `GENTYPE P finds no version of ${application} that may be retired from CONTROL: ${counted(counts.kept, "version")} must stay, so nothing was done. The list of kept versions says why.`,
    ).about({ application });
  for (const clause of clauses) {
    const chosen = await call("version.purgePreview", {
      application,
      list: [{ name: clause, type: "*" }],
    }).then(
      ({ versions }) => new Set(versions.map(formatListEntry)),
      (error) => {
        // All that the clause takes must stay.
        if (error instanceof Refusal && error.kind === "conflict") return new Set();
        throw error;
      },
    );
    list = list.filter((entry) => chosen.has(formatListEntry(entry)));
  }
  return list;
}

/** What the origin has and the destination lacks. */
async function waiting(call: Caller, route: ListFor, { select }: Of<"P">): Promise<ListEntry[]> {
  const { application, from, to } = route;
  const types = new Map((await call("status.list", {})).map(({ name, type }) => [name, type]));
  const [origin, destination] = [types.get(from), types.get(to)];
  if (origin === "control" && destination === "retire") return retirable(call, route, select);
  // These origins have no list of changes. Their events take from a range what may go.
  if (
    origin === "archive" ||
    destination === "archive" ||
    origin === "external" ||
    (origin === "neighbour" && select.length > 0)
  ) {
    if (select.length > 1)
      throw new Refusal(
        "invalid",
        "conflicting-options",
        `From ${from} to ${to}, give WITH or WHERE, but not both.`,
      );
    return [{ name: select[0] ?? "*", type: "*" }];
  }
  const aligns = origin === "control" && destination === "control";
  const { items } = await call("object.changes", {
    application,
    from,
    to,
    all: aligns || destination === "retire",
  });
  const wanted = aligns ? items.filter(({ type }) => objectType(type).language === "natural") : items;
  return narrowed(call, route, wanted, select, origin === "incorporation" || undefined);
}

/** The URL only says which folder of the origin's own location is meant. No other host or folder is reached. */
async function underUrl(
  call: Caller,
  route: ListFor,
  { url, file, extension, select }: Of<"U">,
): Promise<ListEntry[]> {
  const { application, from, to } = route;
  const { location, shownAs } = await call("link.show", { application, status: from });
  const bare = (address: string): string => `${address.replace(/^file:\/\//i, "").replace(/\/+$/, "")}/`;
  const root = bare(location.path);
  const isAddress = /^(?:[a-z+]+:|\/)/i.test(url);
  if (isAddress && !bare(url).startsWith(root))
    throw new Refusal(
      "invalid",
      "other-repository",
      `${url} is not in ${from}, whose location is ${shownAs}. Link the status to that repository, or give a folder within it.`,
    );
  let folder = isAddress ? bare(url).slice(root.length) : url && bare(url);
  const inner = "folder" in location && location.folder ? bare(location.folder) : "";
  if (isAddress && inner)
    folder = inner.startsWith(folder)
      ? ""
      : folder.startsWith(inner)
        ? folder.slice(inner.length)
        : `../${folder}`;

  const { items } = await call("object.changes", { application, from, to, all: true });
  const wanted = items.filter(({ path }) => {
    const [, name = "", ending = ""] = /([^/]*?)(?:\.([^./]*))?$/.exec(path.toUpperCase()) ?? [];
    return (
      path.toUpperCase().startsWith(folder.toUpperCase()) &&
      fitsPattern(file, name) &&
      fitsPattern(extension, ending)
    );
  });
  return narrowed(call, route, wanted, select, true);
}

/** An application is locked whole, so the objects under a lock are those of the event that holds it. */
async function locked(
  call: Caller,
  { application }: ListFor,
  { lock, versions }: Of<"L">,
): Promise<ListEntry[]> {
  const { lockedBy } = await call("application.show", { application });
  if (!lockedBy)
    throw new Refusal(
      "not-found",
      "not-locked",
      `No event has ${application} locked, so GENTYPE L has nothing to list.`,
    );
  const { plan } = await call("event.show", { event: lockedBy });
  return plan.flatMap(({ name, type, version, replaces, change }) => {
    const isMeant =
      { N: change !== "removed", H: change === "changed", R: change === "removed" }[lock] ?? true;
    return isMeant
      ? { name, type, ...(versions && { version: (lock === "H" ? replaces : version) ?? undefined }) }
      : [];
  });
}

function generate(
  call: Caller,
  route: ListFor,
  generation: Generation,
  memory: DeckMemory,
): Promise<ListEntry[]> | ListEntry[] {
  switch (generation.type) {
    case "I":
      return generation.list;
    case "R":
      return readWorkFile(memory);
    case "P":
      return waiting(call, route, generation);
    case "U":
      return underUrl(call, route, generation);
    case "L":
      return locked(call, route, generation);
    case "C":
    case "S":
      return call("workplan.show", { workplan: generation.workplan }).then(({ name }) => [
        { name: `WORKPLAN ${name}`, type: "*" },
      ]);
    case "M":
      if (!route.request)
        throw new Refusal(
          "invalid",
          "request-needed",
          "GENTYPE M lists what is checked out under a request. Name one with MREQ.",
        );
      return call("maintenance.list", {
        application: route.application,
        status: route.from,
        request: route.request,
      });
  }
}

/** The object list that a GENTYPE stands for. */
export async function generateList(
  call: Caller,
  route: ListFor,
  generation: Generation,
  memory: DeckMemory,
): Promise<ListEntry[]> {
  const list = await generate(call, route, generation, memory);
  if (list.length > 0 || generation.type === "I") return list;
  throw new Refusal(
    "not-found",
    "nothing-to-move",
    `GENTYPE ${generation.type} finds nothing of ${route.application} to move from ${route.from} to ${route.to}, so nothing was done.`,
  );
}
