import { eq } from "drizzle-orm";
import { applications } from "@/db/applications";
import type { Place } from "@/lib/analysis/editor/workspace-file";
import { openForWriting } from "@/lib/analysis/editor/write-text";
import { applicationExists } from "@/lib/estate/applications/create-application";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import type { FileChange } from "@/lib/platform/locations/file-changes";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { setUpApplication } from "@/lib/release/imports/set-up-application";
import { checkFields } from "@/lib/text/definitions/check-fields";
import { type Entry, isFile } from "@/lib/text/definitions/entry";
import { LARGEST_ENTRY, writeEntry } from "@/lib/text/definitions/entry-text";
import { resolveView } from "@/lib/text/definitions/user-view";
import { Refusal } from "@/lib/text/refusal";
import { Dictionary, type DictionaryAddress, USUAL_DICTIONARY } from "./dictionary";
import { type Member, writeMembers } from "./write-members";

export interface Editable {
  place: Place;
  dictionary: Dictionary;
}

async function setUpUsual(context: ChangeContext): Promise<void> {
  const { tx, user } = context;
  await lockUntilCommit(tx, "folders");
  if (await applicationExists(tx, USUAL_DICTIONARY)) return;
  if (!user.rights.includes("administer"))
    throw new Refusal(
      "forbidden",
      "no-dictionary",
      `There is no dictionary yet. An administrator sets ${USUAL_DICTIONARY} up by saving its first entry.`,
    );
  const planned = { name: USUAL_DICTIONARY, library: null, root: "", stepApplications: [], claims: [] };
  const { application } = await setUpApplication(context, planned, undefined);
  await tx
    .update(applications)
    .set({ kind: "predict", title: "The dictionary" })
    .where(eq(applications.id, application.id));
}

export async function openForEditing(context: ChangeContext, address: DictionaryAddress): Promise<Editable> {
  const { tx } = context;
  if (address.application === USUAL_DICTIONARY && !(await applicationExists(tx, USUAL_DICTIONARY)))
    await setUpUsual(context);
  const place = await openForWriting(tx, { ...address, name: "the entry", type: "FIA" });
  if (place.application.kind !== "predict")
    throw new Refusal(
      "invalid",
      "not-a-dictionary",
      `${address.application} is no Predict application. Leave the application out to use ${USUAL_DICTIONARY}.`,
      "application",
    );
  return { place, dictionary: Dictionary.of(tx, address, place.workspace) };
}

/** A view must fit its master, whichever of the two is being saved. */
async function requireSound(dictionary: Dictionary, saved: readonly Entry[]): Promise<void> {
  const files = new Map(saved.filter(isFile).map((file) => [file.name, file]));
  const replaces = [...files.keys()].some((name) => dictionary.find(name, "FIA"));
  const kept = dictionary.listed.filter(({ name, type }) => replaces && type === "FIU" && !files.has(name));
  const views = (await dictionary.read(kept)).filter((view) => view.type === "FIU" && files.has(view.master));
  const absent = new Set(
    [...files.values()].flatMap((file) =>
      file.type === "FIU" && !files.has(file.master) ? dictionary.require(file.master, "FIA") : [],
    ),
  );
  const masters = new Map([
    ...files,
    ...(await dictionary.read([...absent])).filter(isFile).map((file) => [file.name, file] as const),
  ]);
  for (const file of [...files.values(), ...views.filter(isFile)]) {
    const master = file.type === "FIU" ? masters.get(file.master) : undefined;
    if (master?.type === "FIU")
      throw new Refusal(
        "invalid",
        "view-as-master",
        `${master.name} is a view, and so cannot be the master of ${file.name}.`,
        "master",
      );
    const [fault] = checkFields((file.type === "FIU" && master ? resolveView(file, master) : file).fields);
    if (fault)
      throw new Refusal(
        "invalid",
        "bad-field",
        `${file.name}, field ${fault.at + 1}, ${fault.message}.`,
        "fields",
      );
  }
}

/** Saves all of them or none. `expected` is as in `Member`. */
export async function saveEntries(
  context: ChangeContext,
  { place, dictionary }: Editable,
  entries: readonly { entry: Entry; expected?: string | null }[],
  record: { action: string; subject: string },
): Promise<FileChange[]> {
  await requireSound(
    dictionary,
    entries.map(({ entry }) => entry),
  );
  const members = entries.flatMap(({ entry, expected }): Member[] => {
    const before = dictionary.find(entry.name, entry.type);
    if (before && expected === null)
      throw new Refusal(
        "conflict",
        "name-taken",
        `There is a ${objectType(before.type).label} ${entry.name} already. Choose another name, or change that one.`,
        "name",
      );
    const bytes = Buffer.from(writeEntry(entry));
    if (bytes.length > LARGEST_ENTRY)
      throw new Refusal(
        "invalid",
        "too-large",
        `${entry.name} would be larger than ${LARGEST_ENTRY / 2 ** 20} MB.`,
      );
    if (before?.type === entry.type) return [{ path: before.path, bytes, expected }];
    const added = { path: `${entry.name}.${objectType(entry.type).extensions[0]}`, bytes };
    return before ? [{ path: before.path, bytes: null, expected }, added] : [{ ...added, expected }];
  });
  return writeMembers(context, place, members, record);
}
