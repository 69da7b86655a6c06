import { and, eq } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { generatedMembers } from "@/db/dictionary";
import { Dictionary, dictionaryAddress } from "@/lib/dictionary/entries/dictionary";
import { hashOfText } from "@/lib/dictionary/entries/member-files";
import { textOf } from "@/lib/dictionary/entries/run-generator";
import { applicationExists } from "@/lib/estate/applications/create-application";
import { findApplication } from "@/lib/estate/applications/find";
import { LARGEST_SHOWN } from "@/lib/estate/objects/source-text";
import { query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { entityName, objectName, text } from "@/lib/platform/vocabulary/fields";
import { FILLER } from "@/lib/text/definitions/field";
import { usualOptions } from "@/lib/text/definitions/generate/option-values";
import { hostLanguages, ownLibrary, parseHostLanguage } from "@/lib/text/definitions/preprocess/languages";
import { reportsOf } from "@/lib/text/definitions/preprocess/reports";
import { listSome, Refusal } from "@/lib/text/refusal";
import { Library } from "./library";
import { Preprocessor, type Source } from "./preprocessor";
import { readOfType } from "./programs";

/** A member is looked for in the program's application and its step applications, and then wherever it was saved. */
async function savedMembers(
  db: Database,
  { address }: Dictionary,
  preprocessor: Preprocessor,
  own: Library | undefined,
): Promise<Source["copy"]> {
  const { generator } = preprocessor;
  const saved = !(await applicationExists(db, address.application))
    ? []
    : await db
        .select({ member: generatedMembers, application: applications.name })
        .from(generatedMembers)
        .innerJoin(applications, eq(applications.id, generatedMembers.applicationId))
        .where(
          and(
            eq(generatedMembers.dictionaryId, (await findApplication(db, address.application)).id),
            eq(generatedMembers.kind, generator.kind),
          ),
        );
  const libraries = new Map(own ? [[own.name, own]] : []);
  const find = async (
    application: string,
    name: string,
  ): Promise<{ application: string; text: string } | undefined> => {
    const library = libraries.get(application) ?? (await Library.open(db, application, address.status));
    libraries.set(application, library);
    const need = { name, types: [generator.memberType], by: "name", binding: "compile" } as const;
    const { scope } = library.linker;
    await scope.resolve([{ ...need, types: [...need.types] }]);
    const [found] = await library.texts(scope.find({ ...need, types: [...need.types] }) ?? []);
    return found && { application: found[0].application, text: found[1] };
  };
  return async (name, file, warn) => {
    const ofFile = saved.filter(({ member }) => member.source === file.name);
    const holders = ofFile.filter(({ member }) => member.name === name).map(({ application }) => application);
    let found = own && (await find(own.name, name));
    if (!found && holders.length > 1)
      throw new Refusal(
        "conflict",
        "ambiguous-member",
        `${listSome(holders)} each have a member ${name}. Give the one that the program belongs to as its library.`,
      );
    found ??= holders[0] ? await find(holders[0], name) : undefined;
    if (!found) {
      const others = [...new Set(ofFile.map(({ member }) => member.name))].filter((other) => other !== name);
      throw new Refusal(
        "not-found",
        "no-member",
        `${file.name} has no saved member ${name} in ${address.status}. ${others.length > 0 ? `Name one that it has (${listSome(others)})` : "Generate and save it"}, or write GENERATE.`,
      );
    }
    const { application, text } = found;
    const made = saved.find((each) => each.application === application && each.member.name === name)?.member;
    if (made && made.source !== file.name)
      throw new Refusal(
        "conflict",
        "member-of-other-entry",
        `The member ${name} was generated from ${made.source}, and not from ${file.name}. Name the right one.`,
      );
    const now =
      made && textOf(preprocessor.generate(file, { ...usualOptions(generator), ...made.options }).lines);
    if (!now) warn(`The member ${name} in ${application} was not generated, so it may not fit ${file.name}.`);
    else if (hashOfText(now) !== hashOfText(text))
      warn(`The member ${name} in ${application} is not what ${file.name} gives now. Regenerate it.`);
    return text;
  };
}

async function readProgram(
  library: Library | undefined,
  name: string | undefined,
  type: string,
  status: string,
): Promise<string> {
  if (!library || !name)
    throw new Refusal(
      "invalid",
      "source-missing",
      "Give the source, or the member and the application that has it.",
      "text",
    );
  const [text] = (
    await library.texts((await library.members([name])).filter((each) => each.type === type))
  ).values();
  if (text === undefined)
    throw new Refusal(
      "not-found",
      "no-object",
      `${library.name} has no source ${name} of type ${type} in ${status}. Check the name and the language.`,
      "member",
    );
  return text;
}

export const preprocess = query({
  name: "dictionary.preprocess",
  summary:
    "A COBOL, PL/I or assembler source with copy code and format buffers in place of its EXEC ADABAS statements, its references, and three reports. Nothing is saved.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: dictionaryAddress.extend({
    language: text(40).transform(parseHostLanguage).describe("The source's language: cobol, pli or bal."),
    text: z
      .string()
      .max(LARGEST_SHOWN, `at most ${LARGEST_SHOWN} characters can be preprocessed`)
      .optional()
      .describe(
        "The source. Without it, the source is that of `member` in `library`, as the dictionary's status has it.",
      ),
    member: objectName
      .optional()
      .describe("The program's name. With *, statements of Adabas Native SQL are left as they are."),
    library: text(128)
      .trim()
      .toUpperCase()
      .transform(ownLibrary)
      .optional()
      .describe("The program's application, or a library that a system documents."),
    defaults: entityName.optional().describe("The set of generation defaults."),
  }),
  output: z.object({
    succeeded: z.boolean(),
    member: z.string().nullable(),
    library: z.string(),
    /** Null after an error. */
    text: z.string().nullable(),
    statements: z.array(z.object({ line: z.number(), statement: z.string(), inserted: z.number() })),
    faults: z.array(
      z.object({ line: z.number().nullable(), severity: z.enum(["error", "warning"]), message: z.string() }),
    ),
    /** What the cross-reference has of this source wherever it is stored, and each field of the files. */
    references: z.array(z.object({ kind: z.string(), name: z.string(), line: z.number() })),
    /** The outcome, the statements and the errors, as text: Predict's CMPRT01, CMPRT02 and CMPRT03. */
    reports: z.array(z.string()),
  }),
  async run({ tx }, { language, text: given, member, library: name, defaults, ...address }) {
    const dictionary = await Dictionary.open(tx, address);
    const library =
      name && (given === undefined || (await applicationExists(tx, name)))
        ? await Library.open(tx, name, address.status)
        : undefined;
    if (
      name &&
      !library &&
      !(await readOfType(dictionary, "SY")).entries.some(
        (each) => each.type === "SY" && each.library === name,
      )
    )
      throw new Refusal(
        "not-found",
        "no-library",
        `${name} is neither an application nor the library of a system. Check the name, or leave it out.`,
        "library",
      );
    const source =
      given ?? (await readProgram(library, member, hostLanguages[language].programType, address.status));
    const preprocessor = await Preprocessor.open(tx, dictionary, language, defaults);
    const done = await preprocessor.run({
      text: source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"),
      member,
      library: name,
      copy: await savedMembers(tx, dictionary, preprocessor, library),
    });
    const { references, entryPoints } = done.scan;
    const fields = done.files.flatMap((file) => {
      const line = references.find((each) => each.name === file.name)?.line ?? 1;
      return file.fields
        .filter((each) => each.name !== FILLER)
        .map((each) => ({ kind: "field", name: `${file.name}.${each.name}`, line }));
    });
    return {
      ...done,
      succeeded: done.text !== null,
      references: [
        ...entryPoints.map((each) => ({ ...each, kind: "entry-point" })),
        ...references,
        ...fields,
      ],
      reports: reportsOf(done),
    };
  },
});
