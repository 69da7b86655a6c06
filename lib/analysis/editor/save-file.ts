import * as z from "zod";
import { inheritMerge } from "@/lib/analysis/lineage/inherit-merge";
import { operation } from "@/lib/kernel/operations/operation";
import { sha256 } from "@/lib/platform/vocabulary/fields";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { identifyFile } from "@/lib/text/formats/object-files";
import { editedText, fileAddress, readWorkspaceFile } from "./workspace-file";
import { openForWriting, writeText } from "./write-text";

export const saveFile = operation({
  name: "editor.save",
  summary:
    "Replace the text of a file in a development or maintenance location, if it still has the hash that was opened.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status }) => ({ application, status }),
  },
  forPages: true,
  input: fileAddress.extend({
    hash: sha256.describe("The SHA-256 that the file had when it was opened."),
    text: editedText,
    overwrite: z
      .boolean()
      .default(false)
      .describe(
        "The text was not made from the file with that hash, and so lacks whatever was merged into that.",
      ),
  }),
  /** `name` and `type` are as the file now reads: a DDM's name and a JCL member's type are in its text. */
  output: z.object({ hash: z.string(), name: z.string(), type: z.string() }),
  async run(context, input) {
    const place = await openForWriting(context.tx, input);
    const file = await readWorkspaceFile(place, input);
    const { hash, bytes } = await writeText(context, place, file, input, { action: "file.saved" });
    if (!input.overwrite) await inheritMerge(context.tx, place, file, { hash, text: input.text });
    const claim = place.workspace.claims.find(({ path }) => path === file.path);
    return { ...(claim ? identifyFile(claim, bytes, installedTypes(), file.codePage) : file), hash };
  },
});
