import * as z from "zod";
import { Dictionary, dictionaryAddress } from "@/lib/dictionary/entries/dictionary";
import { query } from "@/lib/kernel/operations/operation";
import { entityName, nameSearchText, paging } from "@/lib/platform/vocabulary/fields";
import { fileTypes } from "@/lib/text/definitions/entry";
import { nameSearch } from "@/lib/text/formats/names";
import { compareFiles } from "./compare-files";
import { comparePrograms, compareSystems } from "./compare-programs";
import { activeStates, comparison, type Sides } from "./comparison";
import { Library, libraryStatus } from "./library";
import { readOfType } from "./programs";
import { survey } from "./survey";

export const activeSubjects = ["programs", "files", "fields", "systems"] as const;

export const activeRetrieval = query({
  name: "dictionary.active",
  summary:
    "Active retrieval: the programs, files, fields or systems that are documented and not implemented, implemented and not documented, or that differ.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: dictionaryAddress.extend({
    of: z.enum(activeSubjects).default("programs").describe("What to set beside the code."),
    library: entityName.optional().describe("The application whose code is read. Without it, all of them."),
    libraryStatus,
    state: z
      .enum([...activeStates, "all"])
      .optional()
      .describe("Only those in this state. Without it, all but those that agree."),
    search: nameSearchText,
    ...paging,
  }),
  output: z.object({
    total: z.number(),
    /** Of all that the search finds, whatever their state. */
    counts: z.record(z.enum(activeStates), z.number()),
    items: z.array(comparison),
    /** The entries that cannot be read, which count as absent. */
    notes: z.array(z.string()),
  }),
  async run({ tx }, { of, library: only, libraryStatus, state, search, offset, limit, ...address }) {
    const dictionary = await Dictionary.open(tx, address);
    const ofFiles = of === "files" || of === "fields";
    const { entries, faults } = await readOfType(dictionary, "PR", "SY", ...(ofFiles ? fileTypes : []));
    const sides: Sides = { dictionary, entries, only, code: [] };
    for (const library of await Library.openAll(tx, only, libraryStatus)) {
      const members = await library.members();
      sides.code.push({ library, members, programs: await survey(library, members, ofFiles) });
    }
    const all = ofFiles
      ? await compareFiles(tx, sides, of === "files" ? "file" : "field")
      : (of === "programs" ? comparePrograms : compareSystems)(sides);
    const matches = nameSearch(search);
    const found = all
      .filter(
        ({ name }) => matches(name) || (of === "fields" && matches(name.slice(name.lastIndexOf(".") + 1))),
      )
      .sort((a, b) => (a.name === b.name ? 0 : a.name < b.name ? -1 : 1));
    const wanted = found.filter((each) =>
      state ? state === "all" || each.state === state : each.state !== "agrees",
    );
    const counts = { "not-implemented": 0, "not-documented": 0, differs: 0, agrees: 0 };
    for (const each of found) counts[each.state]++;
    return { total: wanted.length, counts, items: wanted.slice(offset).slice(0, limit), notes: faults };
  },
});
