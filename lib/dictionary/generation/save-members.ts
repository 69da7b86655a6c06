import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { generatedMembers } from "@/db/dictionary";
import type { Place } from "@/lib/analysis/editor/workspace-file";
import { openForWriting } from "@/lib/analysis/editor/write-text";
import { hashOfText, readMemberFiles } from "@/lib/dictionary/entries/member-files";
import { textOf } from "@/lib/dictionary/entries/run-generator";
import { writeMembers } from "@/lib/dictionary/entries/write-members";
import { findApplication } from "@/lib/estate/applications/find";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { limitFault } from "@/lib/kernel/access/limits";
import { type ChangeContext, operation } from "@/lib/kernel/operations/operation";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { rewriteText } from "@/lib/text/compare/rewrite-text";
import type { CodePage } from "@/lib/text/formats/code-pages";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import { generateAll, generation, notesOf, requireOwnNames } from "./generate";

export type GeneratedMember = typeof generatedMembers.$inferSelect;
export type NewMember = Pick<
  GeneratedMember,
  "name" | "type" | "dictionaryId" | "source" | "kind" | "options"
> & { text: string };

export function openDevelopment({ tx }: ChangeContext, application: string): Promise<Place> {
  return openForWriting(tx, { application, status: "DEVELOPMENT", name: "the member", type: "3CPY" });
}

/** Beside the others of its type, and spelled as they are. */
function pathFor({ workspace }: Place, { name, type }: NewMember): string {
  const sibling = workspace.claims.find((claim) => claim.type === type && claim.part === "source");
  if (!sibling) return `${name}.${objectType(type).extensions[0]}`;
  return sibling.path.replace(/[^/]*?(\.[^./]*)?$/, (_, extension = "") => name + extension);
}

/** Checks that members can be saved, and answers the way to do it. A file that is not as it was generated is replaced only on request. */
export async function prepareMembers(
  context: ChangeContext,
  place: Place,
  members: readonly NewMember[],
  replace: boolean,
): Promise<() => Promise<void>> {
  const { tx } = context;
  const { application, link, workspace } = place;
  const files = await readMemberFiles(workspace, members);
  const stored = await tx
    .select()
    .from(generatedMembers)
    .where(eq(generatedMembers.applicationId, application.id));
  const earlier = new Map(stored.map((member) => [objectKey(member), member]));
  const written = members.map((member) => {
    const [file, before] = [files.get(objectKey(member)), earlier.get(objectKey(member))];
    if (
      file &&
      !replace &&
      file.textHash !== hashOfText(member.text) &&
      (file.textHash !== before?.textHash || before.source !== member.source || before.kind !== member.kind)
    ) {
      const cause = !before
        ? "was not generated"
        : file.textHash === before.textHash
          ? `was generated from ${before.source} as ${before.kind}`
          : "has been edited since it was generated";
      throw new Refusal(
        "conflict",
        "file-in-the-way",
        `${file.path} in ${application.name} ${cause}. Choose another name, or have it replaced.`,
        "replace",
      );
    }
    const form =
      file && file.codePage !== "binary"
        ? file
        : { bytes: Buffer.alloc(0), codePage: link.codePage ?? "utf-8" };
    return {
      path: file?.path ?? pathFor(place, member),
      bytes: rewriteText(form.bytes, form.codePage as CodePage, member.text).bytes,
      expected: file?.hash ?? null,
    };
  });
  return async () => {
    await writeMembers(context, place, written, {
      action: "dictionary.generated",
      subject: members.length === 1 ? (members[0]?.name as string) : application.name,
    });
    await remember(context, application, members);
  };
}

async function remember(
  { tx, user, audit }: ChangeContext,
  application: Place["application"],
  members: readonly NewMember[],
): Promise<void> {
  const rows = members.map(({ text, ...member }) => ({
    ...member,
    applicationId: application.id,
    textHash: hashOfText(text),
    generatedBy: user.name,
    generatedAt: new Date(),
  }));
  const set = {
    dictionaryId: sql`excluded.dictionary_id`,
    source: sql`excluded.source`,
    kind: sql`excluded.kind`,
    options: sql`excluded.options`,
    textHash: sql`excluded.text_hash`,
    generatedBy: user.name,
    generatedAt: new Date(),
  };
  const target = [generatedMembers.applicationId, generatedMembers.name, generatedMembers.type];
  for (let at = 0; at < rows.length; at += 1000)
    await tx
      .insert(generatedMembers)
      .values(rows.slice(at, at + 1000))
      .onConflictDoUpdate({ target, set });
  audit({
    action: "member.linked",
    subject: application.name,
    application: application.name,
    details: { members: members.map(({ name, source, kind }) => ({ name, source, kind })) },
  });
}

export const saveMember = operation({
  name: "generatedMember.save",
  summary:
    "Generate from the dictionary into an application's DEVELOPMENT. The member remembers its source and its options.",
  right: "sign-in",
  access: { kind: "events", needs: "modify", targets: ({ application }) => ({ application }) },
  input: generation.omit({ application: true, status: true, since: true }).extend({
    application: entityName.describe("The application that gets the member."),
    dictionary: generation.shape.application.describe("The Predict application that holds the dictionary."),
    replace: z
      .boolean()
      .default(false)
      .describe("Also replace a file that was written or edited by hand. Its text is stored first."),
  }),
  output: z.object({
    application: z.string(),
    members: z.array(z.object({ name: z.string(), type: z.string() })),
    notes: z.array(z.string()),
  }),
  async run(context, { application, dictionary, replace, ...input }) {
    refuseIf(limitFault(context.user, "applications", dictionary, "read"));
    const place = await openDevelopment(context, application);
    const { generator, options, made } = await generateAll(context.tx, {
      ...input,
      application: dictionary,
      status: "DEVELOPMENT",
    });
    requireOwnNames(made);
    const { kind, memberType: type } = generator;
    if (type === "V" && made.some(({ member, source }) => member !== source))
      throw new Refusal(
        "invalid",
        "ddm-name-fixed",
        "A DDM has the name of its file. Leave the member's name out.",
        "member",
      );
    const dictionaryId = (await findApplication(context.tx, dictionary)).id;
    const members = made.map(({ member: name, source, lines }) => ({
      name,
      type,
      dictionaryId,
      source,
      kind,
      options,
      text: textOf(lines),
    }));
    const write = await prepareMembers(context, place, members, replace);
    await write();
    return { application, members, notes: notesOf(made) };
  },
});
