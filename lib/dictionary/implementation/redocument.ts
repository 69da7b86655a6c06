import * as z from "zod";
import { dictionaryAddress } from "@/lib/dictionary/entries/dictionary";
import { openForEditing, saveEntries } from "@/lib/dictionary/entries/save-entries";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { limitFault } from "@/lib/kernel/access/limits";
import { operation } from "@/lib/kernel/operations/operation";
import { entityName, objectName } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { type Entry, entry, entryName, type EntryOf } from "@/lib/text/definitions/entry";
import { writeEntry } from "@/lib/text/definitions/entry-text";
import { counted } from "@/lib/text/formats/counted";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { listSome, Refusal, refuseIf } from "@/lib/text/refusal";
import { pairPrograms } from "./compare-programs";
import { Library, libraryStatus } from "./library";
import { Pointers, type Program, programKind, readOfType } from "./programs";
import { fileEntryFor, isCodeLink, linksOf, survey, type Surveyed } from "./survey";

export const redocumentModes = ["add", "update", "replace"] as const;

function joined(kept: Entry["links"], more: Entry["links"]): Entry["links"] {
  return [...new Map([...kept, ...more].map((link) => [objectKey(link), link])).values()];
}

/** Programs come before the copy code and the jobs that share their names, and so get the plain name. */
function namingOrder({ type }: Surveyed): number {
  return /^(?:copy code|procedure|job)$/.test(programKind(type)?.subtype ?? "") || type === "3BMS" ? 1 : 0;
}

function namesFor({ application, name, type }: Surveyed): string[] {
  const typed = `${name}-${objectType(type).extensions[0] ?? type}`;
  return [name, typed, `${application}-${name}`, `${application}-${typed}`].filter(
    (each) => entryName.safeParse(each).success,
  );
}

/** Gives each program its entry, with the pointer set: the one that it has, one of its name that points nowhere, or a new one. */
function pointAt(
  programs: readonly Surveyed[],
  pairs: Map<Surveyed, Program[]>,
  known: readonly Program[],
  notes: string[],
): { program: Surveyed; before?: Program; pointed: Program }[] {
  const byName = new Map<string, Program | null>(known.map((each) => [each.name, each]));
  return programs
    .toSorted((a, b) => namingOrder(a) - namingOrder(b))
    .flatMap((program) => {
      const { application: library, name: member, type } = program;
      const kind = programKind(type) as Pick<Program, "language" | "subtype">;
      const isFree = (name: string): boolean => {
        const other = byName.get(name);
        const isPlanned =
          other && !other.member && other.language !== "system" && (other.library ?? library) === library;
        return other === undefined || Boolean(isPlanned && name === member);
      };
      const name = pairs.get(program)?.[0]?.name ?? namesFor(program).find(isFree);
      if (!name) {
        notes.push(
          `No name is free for an entry of ${member}. Add one yourself, with its member and application.`,
        );
        return [];
      }
      const before = pairs.get(program)?.[0] ?? byName.get(name) ?? undefined;
      byName.set(name, null);
      const base = before ?? (entry.parse({ type: "PR", name }) as Program);
      // An entry without an application documents that name in each of them.
      const isShared = before && new Pointers([before]).of(program).length > 0;
      const subtype = isShared && kind.language !== "natural" ? base.subtype : kind.subtype;
      return {
        program,
        before,
        pointed: { ...base, ...kind, subtype, member, library: isShared ? base.library : library },
      };
    });
}

export const redocument = operation({
  name: "dictionary.redocument",
  summary:
    "Document an application's programs from their references: pointer, entry points, and links to programs and files. Texts, keywords and owners stay.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status }) => ({ application, status }),
  },
  input: dictionaryAddress.extend({
    library: entityName.describe("The application whose code is read."),
    libraryStatus,
    member: objectName.default("*").describe("A program's name, or a range."),
    mode: z
      .enum(redocumentModes)
      .default("update")
      .describe(
        '"add" leaves existing entries alone, "update" adds to them, and "replace" also drops what the code lacks.',
      ),
  }),
  output: z.object({
    added: z.array(z.string()),
    changed: z.array(z.string()),
    unchanged: z.number(),
    system: z.string().nullable(),
    notes: z.array(z.string()),
  }),
  command: {
    words: "dictionary redocument",
    arguments: { library: "<application>", member: "[member]" },
    flags: { application: "--dictionary <application>", libraryStatus: "--from <status>" },
    examples: ["dictionary redocument SHOP 'ORD*' --from PRODUCTION"],
    notes: ({ notes }) => notes,
    print: ({ added, changed, unchanged }) =>
      `${counted(added.length, "program")} added, ${changed.length} changed, ${unchanged} unchanged.`,
  },
  async run(context, { library: name, libraryStatus, member, mode, ...address }) {
    refuseIf(limitFault(context.user, "applications", name, "read"));
    const library = await Library.open(context.tx, name, libraryStatus);
    const range = parseRange(member);
    const programs = await survey(
      library,
      (await library.members()).filter((each) => inRange(range, each.name)),
    );
    if (programs.length === 0)
      throw new Refusal(
        "not-found",
        "no-object",
        `${name} has no program ${member} in ${libraryStatus}. Check the name and the status.`,
        "member",
      );
    const editable = await openForEditing(context, address);
    const { dictionary } = editable;
    const { entries, hashes, faults } = await readOfType(dictionary, "PR", "SY");
    // It may be the very entry that documents one of these programs.
    if (faults[0]) throw new Refusal("invalid", "bad-entry", `${faults[0]} Mend that entry first.`);

    const notes: string[] = [];
    const known = new Pointers(entries);
    const all = pointAt(programs, pairPrograms(programs, known), known.programs, notes);
    const drafts = all.filter(({ before }) => mode !== "add" || !before);
    const replaced = new Set(drafts.map(({ before }) => before));
    const pointers = new Pointers([
      ...known.programs.filter((each) => !replaced.has(each)),
      ...drafts.map(({ pointed }) => pointed),
    ]);
    const written = drafts.map(({ program, before, pointed }) => {
      const keeps = mode !== "replace";
      const { entryPoints = pointed.entryPoints } = program;
      const links = joined(
        pointed.links.filter((link) => keeps || !isCodeLink(link)),
        linksOf(program, dictionary, pointers),
      );
      return {
        before,
        after: {
          ...pointed,
          links,
          entryPoints: [...new Set([...(keeps ? pointed.entryPoints : []), ...entryPoints])],
        } as Entry,
      };
    });

    const system = systemFor(
      name,
      entries,
      programs,
      all.map(({ pointed }) => pointed.name),
      notes,
    );
    const changes = [...written, ...(system && (mode !== "add" || !system.before) ? [system] : [])].filter(
      ({ before, after }) => !before || writeEntry(before) !== writeEntry(after),
    );
    const tooLarge = changes.find(({ after }) => !entry.safeParse(after).success);
    if (tooLarge)
      throw new Refusal(
        "invalid",
        "entry-too-large",
        `${tooLarge.after.name} has more links or entry points than an entry holds. Leave it out of the range.`,
        "member",
      );
    await saveEntries(
      context,
      editable,
      changes.map(({ before, after }) => ({ entry: after, expected: before ? hashes.get(before) : null })),
      { action: "dictionary.redocumented", subject: name },
    );
    const unknown = [...new Set(programs.flatMap(({ files }) => files))].filter(
      (file) => !fileEntryFor(dictionary, file),
    );
    if (unknown.length > 0)
      notes.push(
        `These files are used and not documented, so nothing links to them: ${listSome(unknown.sort())}. Incorporate them, and redocument again.`,
      );
    const named = (isNew: boolean): string[] =>
      changes
        .filter(({ before, after }) => after.type === "PR" && !before === isNew)
        .map(({ after }) => after.name)
        .sort();
    const [added, changed] = [named(true), named(false)];
    return {
      added,
      changed,
      unchanged: all.length - added.length - changed.length,
      system: system?.after.name ?? null,
      notes,
    };
  },
});

/** The application's system, linked to these programs. */
function systemFor(
  library: string,
  entries: readonly Entry[],
  programs: readonly Surveyed[],
  names: readonly string[],
  notes: string[],
): { before?: Entry; after: Entry } | undefined {
  const systems = entries.filter((each) => each.type === "SY");
  const before =
    systems.find((each) => each.library === library) ?? systems.find(({ name }) => name === library);
  if (before && (before.library ?? library) !== library)
    return void notes.push(
      `The system ${library} documents ${before.library}, so none was added. Add one under another name.`,
    );
  const kind = programs.some(({ type }) => objectType(type).language === "natural") ? "natural" : "3gl";
  const base = before ?? (entry.parse({ type: "SY", name: library, kind }) as EntryOf<"SY">);
  const links = joined(
    base.links,
    names.toSorted().map((name) => ({ type: "PR", name })),
  );
  const fits = entry.safeParse({ ...base, links }).success;
  if (!fits)
    notes.push(
      `The system ${base.name} cannot hold a link to each of so many programs, and gets none. Their pointers name the application.`,
    );
  return { before, after: { ...base, library, links: fits ? links : base.links } };
}
