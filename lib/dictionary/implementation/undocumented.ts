import { eq } from "drizzle-orm";
import { applications } from "@/db/applications";
import { Dictionary, USUAL_DICTIONARY } from "@/lib/dictionary/entries/dictionary";
import { type Application, findStatus, linkIfAny } from "@/lib/estate/applications/find";
import type { Event } from "@/lib/estate/event-records/event";
import type { Database } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { loadPlanned } from "@/lib/release/plan/planned-objects";
import { raise } from "@/lib/text/findings";
import { isBuilt } from "@/lib/text/languages/predefined-types";
import { Pointers, programKind, readOfType } from "./programs";
import { loadXrefModes, needsDocumentation } from "./xref-mode";

/** Where the application's programs are documented: an entry counts as soon as it is saved. */
async function dictionaryOf(db: Database, { predictApplicationId }: Application): Promise<Dictionary> {
  const [own] = predictApplicationId
    ? await db.select().from(applications).where(eq(applications.id, predictApplicationId))
    : [];
  const isEdited = !own || (await linkIfAny(db, own, await findStatus(db, "DEVELOPMENT")));
  return Dictionary.open(db, {
    application: own?.name ?? USUAL_DICTIONARY,
    status: isEdited ? "DEVELOPMENT" : "CONTROL",
  });
}

/** Under the XREF modes DOC and FORCE, Natural catalogs no program that lacks an entry. Here it gets no new version. */
export async function findUndocumented(db: Database, event: Event): Promise<Finding[]> {
  const mode = (await loadXrefModes(db))(event.application.id);
  if (!needsDocumentation(mode)) return [];
  const programs = (await loadPlanned(db, event)).filter(
    ({ creates, type }) => creates && isBuilt(type) && programKind(type)?.language === "natural",
  );
  if (programs.length === 0) return [];
  const dictionary = await dictionaryOf(db, event.application);
  const { entries, faults } = await readOfType(dictionary, "PR");
  const pointers = new Pointers(entries);
  const unreadable = faults[0] ? ` An entry that cannot be read does not count: ${faults[0]}` : "";
  return programs
    .filter((program) => pointers.of(program).length === 0)
    .map(({ objectId, name, application }) => ({
      ...raise("undocumented"),
      objectId,
      message: `${application} has the XREF mode ${mode}, and no program in ${dictionary.address.application} has ${name} as its member. Add its entry or redocument it, and validate again.${unreadable}`,
    }));
}
