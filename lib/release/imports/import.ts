import { rm } from "node:fs/promises";
import { basename, resolve } from "node:path";
import * as z from "zod";
import { operation } from "@/lib/kernel/operations/operation";
import { uploadPath } from "@/lib/platform/uploads/uploads";
import { text } from "@/lib/platform/vocabulary/fields";
import { counted } from "@/lib/text/formats/counted";
import { sections, table } from "@/lib/text/formats/printing";
import { lacksType } from "@/lib/text/formats/skip-reasons";
import { importOptions, importResult, importSource } from "./import-source";
import { openSource } from "./open-source";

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
  command: {
    words: "import",
    summary:
      "Take a folder, zip, SYSTRANS work file or package under control, with the usual statuses and paths.",
    arguments: { source: "<source>" },
    flags: {
      application: "--app <name>",
      encoding: "--encoding <code page>",
      checkOut: { usage: "--no-checkout", help: "leave DEVELOPMENT empty" },
      exclude: "--exclude <path>",
    },
    examples: ["import ./NaturalCruise", "import billing.zip --app BILLING --encoding ibm-1047"],
    notes: ({ warnings, skipped }) => [
      ...warnings,
      ...(skipped.some(lacksType)
        ? ['Files of another kind can be released too: see "paceline foreign-type add".']
        : []),
    ],
    print: ({ applications, skipped }) =>
      sections(
        skipped.length > 0 &&
          table(skipped, { SKIPPED: (file) => file.path, BECAUSE: (file) => file.reason }, ""),
        applications
          .map(
            ({ name, objects, event }) =>
              `${name}: ${counted(objects, "object")} under control, by event ${event}.`,
          )
          .join("\n"),
      ),
  },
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
