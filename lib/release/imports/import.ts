import { rm } from "node:fs/promises";
import { basename, resolve } from "node:path";
import * as z from "zod";
import { text } from "@/lib/platform/vocabulary/fields";
import { operation } from "@/lib/kernel/operations/operation";
import { importOptions, importResult, importSource } from "./import-source";
import { openSource } from "./open-source";
import { uploadPath } from "@/lib/platform/uploads/uploads";

export const importPath = operation({
  name: "import.path",
  summary:
    "Take a folder, zip or work file on the server under control, with the usual links and paths. It never changes the source.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ newApplication: application }) },
  localOnly: true,
  input: importOptions.extend({
    source: text(4000)
      .min(1, "a folder, zip or work file is needed")
      .describe("The path of a folder, zip, SYSTRANS work file or package."),
  }),
  output: importResult,
  async run(context, { source, ...options }) {
    return importSource(
      context,
      await openSource(context, resolve(source), source, options.encoding),
      options,
    );
  },
});

export const importUpload = operation({
  name: "import.upload",
  summary:
    "Take an uploaded zip or work file under control. After a refusal the upload stays for a day, to be tried with other options.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ newApplication: application }) },
  input: importOptions.extend({
    upload: z.uuid().describe("The id that uploads/import answered."),
    fileName: text(255).min(1).describe("The name of the file that was uploaded."),
  }),
  output: importResult,
  async run(context, { upload, fileName, ...options }) {
    const path = uploadPath(context.config, upload);
    context.afterwards(async (outcome) => (outcome === "committed" ? rm(path, { force: true }) : undefined));
    return importSource(
      context,
      await openSource(context, path, basename(fileName), options.encoding),
      options,
    );
  },
});
