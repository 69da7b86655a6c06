import * as z from "zod";
import { applications } from "@/db/applications";
import { findApplication } from "@/lib/estate/applications/find";
import { type ChangeContext, operation, query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { changeSetting, readSetting } from "@/lib/platform/runtime/stored-settings";
import { applicationName } from "@/lib/platform/vocabulary/fields";

const SETTING = "xrefModes";

/** Natural's XREF parameter. References are always kept here, so NO acts as YES, and DOC as FORCE. */
const xrefMode = z.enum(["YES", "NO", "DOC", "FORCE"]);
export type XrefMode = z.output<typeof xrefMode>;
export const xrefModes = xrefMode.options;

export function needsDocumentation(mode: XrefMode): boolean {
  return mode === "DOC" || mode === "FORCE";
}

export async function loadXrefModes(db: Database): Promise<(applicationId: number) => XrefMode> {
  const { value } = await readSetting(db, SETTING);
  return (id) => (value.find((entry) => entry.startsWith(`${id}=`))?.split("=")[1] ?? "YES") as XrefMode;
}

async function storeXrefMode(context: ChangeContext, id: number, mode: XrefMode): Promise<void> {
  await changeSetting(context, { name: SETTING, shownAs: "The list of XREF modes" }, ({ value }) => [
    ...value.filter((entry) => !entry.startsWith(`${id}=`)),
    `${id}=${mode}`,
  ]);
}

export async function copyXrefMode(context: ChangeContext, fromId: number, toId: number): Promise<void> {
  const mode = (await loadXrefModes(context.tx))(fromId);
  if (mode !== "YES") await storeXrefMode(context, toId, mode);
}

const view = z.object({ application: z.string(), mode: xrefMode, needsDocumentation: z.boolean() });

export const listXrefModes = query({
  name: "xrefMode.list",
  summary: "Each application's XREF mode.",
  right: "sign-in",
  access: { kind: "applications", needs: "list" },
  input: z.object({}),
  output: z.array(view),
  async run({ tx }) {
    const modeOf = await loadXrefModes(tx);
    return (await tx.select().from(applications).orderBy(applications.name))
      .filter(({ kind }) => kind !== "predict")
      .map(({ id, name }) => ({
        application: name,
        mode: modeOf(id),
        needsDocumentation: needsDocumentation(modeOf(id)),
      }));
  },
});

export const setXrefMode = operation({
  name: "xrefMode.set",
  summary:
    "Set an application's XREF mode. Under DOC and FORCE, no event makes a version of a Natural program that is not documented.",
  right: "administer",
  access: { kind: "applications", needs: "modify", targets: ({ application }) => ({ application }) },
  input: z.object({
    application: applicationName,
    mode: z
      .string()
      .toUpperCase()
      .pipe(xrefMode)
      .describe("Whether events need Natural programs to be documented."),
  }),
  output: view,
  async run(context, { application, mode }) {
    const { id, name } = await findApplication(context.tx, application);
    await storeXrefMode(context, id, mode);
    context.audit({ action: "xref-mode.set", subject: name, application: name, details: { mode } });
    return { application: name, mode, needsDocumentation: needsDocumentation(mode) };
  },
});
