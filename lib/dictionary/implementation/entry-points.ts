import * as z from "zod";
import { Dictionary, dictionaryAddress } from "@/lib/dictionary/entries/dictionary";
import { openForEditing, saveEntries } from "@/lib/dictionary/entries/save-entries";
import { applicationExists } from "@/lib/estate/applications/create-application";
import { limitFault } from "@/lib/kernel/access/limits";
import { operation, query, type ReadContext } from "@/lib/kernel/operations/operation";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { entry } from "@/lib/text/definitions/entry";
import { ownLibrary } from "@/lib/text/definitions/preprocess/languages";
import { Refusal } from "@/lib/text/refusal";
import { differences, pairPrograms } from "./compare-programs";
import { Library, libraryStatus } from "./library";
import { Pointers, type Program, readAll, readOfType } from "./programs";
import { survey, type Surveyed } from "./survey";

const address = dictionaryAddress.extend({
  name: entityName.describe("The program's entry."),
  libraryStatus,
});

const view = z.object({
  name: z.string(),
  /** What its pointer leads to. */
  implementation: z.object({ application: z.string(), name: z.string(), type: z.string() }).nullable(),
  /** "active" is in the code, and "unused" is not. Null where the code cannot say. */
  entryPoints: z.array(
    z.object({ name: z.string(), mark: z.enum(["active", "unused"]).nullable(), documented: z.boolean() }),
  ),
  /** How the entry differs from the code, in this and in its links. */
  differences: z.array(z.string()),
});

async function readProgram(
  dictionary: Dictionary,
  name: string,
): Promise<{ program: Program; hash?: string }> {
  const { entries, hashes, faults } = await readAll(dictionary, [dictionary.require(name, "PR")]);
  const [program] = entries as Program[];
  if (!program)
    throw new Refusal("invalid", "bad-entry", faults[0] ?? `${name} has just been removed.`, "name");
  return { program, hash: hashes.get(program) };
}

async function findCode(
  { tx, user }: ReadContext,
  program: Program,
  status: string,
): Promise<Surveyed | undefined> {
  const named = ownLibrary(program.library);
  if (!program.member || (named && !(await applicationExists(tx, named)))) return undefined;
  for (const library of await Library.openAll(tx, named, status)) {
    if (limitFault(user, "applications", library.name, "read")) continue;
    const pairs = pairPrograms(
      await survey(library, await library.members([program.member])),
      new Pointers([program]),
    );
    const found = [...pairs].find(([, entries]) => entries.length > 0);
    if (found) return found[0];
  }
  return undefined;
}

async function viewOf(
  dictionary: Dictionary,
  program: Program,
  code: Surveyed | undefined,
): Promise<z.input<typeof view>> {
  const active = code?.entryPoints;
  const others = code
    ? (await readOfType(dictionary, "PR")).entries.filter(({ name }) => name !== program.name)
    : [];
  return {
    name: program.name,
    implementation: code ?? null,
    entryPoints: Array.from(new Set([...program.entryPoints, ...(active ?? [])]), (name) => ({
      name,
      mark: active ? (active.includes(name) ? "active" : "unused") : null,
      documented: name === program.member || program.entryPoints.includes(name),
    })),
    differences: code ? differences(program, code, dictionary, new Pointers([program, ...others])) : [],
  };
}

export const showEntryPoints = query({
  name: "dictionary.entryPoints",
  summary:
    "A program entry beside its code: its entry points, each marked active or unused, and whatever else differs.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: address,
  output: view,
  async run(context, { name, libraryStatus, ...where }) {
    const dictionary = await Dictionary.open(context.tx, where);
    const { program } = await readProgram(dictionary, name);
    return viewOf(dictionary, program, await findCode(context, program, libraryStatus));
  },
});

export const takeEntryPoints = operation({
  name: "dictionary.takeEntryPoints",
  summary:
    "Document the entry points that a program's code has (ACTIVE), and also drop those that it lacks (UPDATE).",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status }) => ({ application, status }),
  },
  input: address.extend({
    command: z
      .string()
      .toUpperCase()
      .pipe(z.enum(["ACTIVE", "UPDATE"]))
      .default("ACTIVE")
      .describe("ACTIVE documents the entry points that the code has, and UPDATE also drops the others."),
  }),
  output: view,
  async run(context, { name, libraryStatus, command, ...where }) {
    const editable = await openForEditing(context, where);
    const { program, hash } = await readProgram(editable.dictionary, name);
    const code = await findCode(context, program, libraryStatus);
    if (!code)
      throw new Refusal(
        "not-found",
        "no-object",
        `${name} points at no object in ${libraryStatus}. Check its member, application and language.`,
        "name",
      );
    if (!code.entryPoints)
      throw new Refusal(
        "invalid",
        "has-no-entry-points",
        `${name} is no COBOL, PL/I or assembler program, so no entry points are read from its code.`,
        "name",
      );
    const entryPoints = [
      ...new Set([...(command === "ACTIVE" ? program.entryPoints : []), ...code.entryPoints]),
    ];
    const parsed = entry.safeParse({ ...program, entryPoints });
    if (!parsed.success)
      throw new Refusal(
        "invalid",
        "entry-too-large",
        `The entry points of ${code.name} do not fit an entry: ${parsed.error.issues[0]?.message}.`,
      );
    await saveEntries(context, editable, [{ entry: parsed.data, expected: hash }], {
      action: "dictionary.saved",
      subject: name,
    });
    return viewOf(editable.dictionary, parsed.data as Program, code);
  },
});
