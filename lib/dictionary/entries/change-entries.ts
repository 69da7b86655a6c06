import { purged } from "@/lib/text/formats/printing";
import * as z from "zod";
import { hashOf } from "@/lib/platform/contents/packed";
import { entry } from "@/lib/text/definitions/entry";
import { writeEntry } from "@/lib/text/definitions/entry-text";
import { sha256 } from "@/lib/platform/vocabulary/fields";
import { operation } from "@/lib/kernel/operations/operation";
import { listSome, Refusal } from "@/lib/text/refusal";
import { entryAddress } from "./browse-entries";
import { dictionaryAddress } from "./dictionary";
import { linkedFrom } from "./entry-index";
import { openForEditing, saveEntries } from "./save-entries";
import { writeMembers } from "./write-members";

export const saveEntry = operation({
  name: "dictionary.save",
  summary:
    "Add or change an entry of the dictionary, in a development or maintenance status. An event takes it on from there.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status }) => ({ application, status }),
  },
  input: dictionaryAddress.extend({
    entry: entry.describe("The entry. Its type says which attributes it has."),
    hash: sha256
      .nullable()
      .optional()
      .describe(
        "The hash that was opened, or null for a new entry. Without it, the entry is replaced whatever it holds.",
      ),
  }),
  output: z.object({ name: z.string(), type: z.string(), hash: z.string() }),
  async run(context, { entry, hash: expected, ...address }) {
    const { name, type } = entry;
    await saveEntries(context, await openForEditing(context, address), [{ entry, expected }], {
      action: "dictionary.saved",
      subject: name,
    });
    return { name, type, hash: hashOf(Buffer.from(writeEntry(entry))) };
  },
});

export const purgeEntry = operation({
  name: "dictionary.purge",
  summary: "Remove an entry that no other names from a development or maintenance status. Its versions stay.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status }) => ({ application, status }),
  },
  input: entryAddress,
  output: z.object({ name: z.string() }),
  command: {
    words: "dictionary purge",
    arguments: { name: "<name>" },
    flags: { application: "--dictionary <application>" },
    print: purged,
  },
  async run(context, { name, type, ...address }) {
    const { place, dictionary } = await openForEditing(context, address);
    const listed = dictionary.require(name, type);
    const users = await linkedFrom(dictionary, listed);
    if (users.length > 0)
      throw new Refusal(
        "conflict",
        "entry-in-use",
        `${name} cannot be purged: it is named by ${listSome(users.map((user) => user.name))}. Change those first.`,
      );
    await writeMembers(context, place, [{ path: listed.path, bytes: null }], {
      action: "dictionary.purged",
      subject: name,
    });
    return { name };
  },
});
