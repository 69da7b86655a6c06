import * as z from "zod";
import { CheckedStatus } from "@/lib/analysis/faults/checked-status";
import type { ReadUnstored } from "@/lib/analysis/faults/directory";
import { unstoredMember } from "@/lib/analysis/faults/preview-texts";
import { contentKey } from "@/lib/analysis/faults/resolver";
import { withoutNow } from "@/lib/analysis/faults/verdict";
import { UserFinder } from "@/lib/analysis/xref/find-users";
import type { ResolvedReference } from "@/lib/analysis/xref/linker";
import { unresolvedState } from "@/lib/analysis/xref/list-uses";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { loadSystemObjects } from "@/lib/analysis/xref/system-objects";
import { nameIn } from "@/lib/text/checking/fault";
import { query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { isDynamicCall } from "@/lib/platform/scans/needs";
import { scanKey } from "@/lib/platform/scans/scan-row";
import { objectName } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { findInCopybooks } from "./find-in-copybooks";
import { overlayFiles, readTexts } from "./overlay-files";
import { editedText, fileAddress, openPlace, type Place } from "./workspace-file";

const marker = z.object({
  severity: z.enum(["error", "warning", "note"]),
  line: z.number(),
  /** The name to underline, on that line or soon after. Without one it is the line. */
  word: z.string().optional(),
  message: z.string(),
});
type Marker = z.output<typeof marker>;

const definition = z.object({
  /** As the text has it. */
  word: z.string(),
  line: z.number(),
  application: z.string(),
  name: z.string(),
  type: z.string(),
  /** Null where it is a file of this workspace. */
  version: z.number().nullable(),
  /** The line of the other object, where that is known. */
  definedAt: z.number().optional(),
});
type Definition = z.output<typeof definition>;

export const checkText = query({
  name: "editor.check",
  summary:
    "Scan a text that is being edited, and link it among its workspace's files: its problems, and where its names lead.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  forPages: true,
  input: fileAddress.extend({
    text: editedText,
    word: objectName.optional().describe("A field or paragraph to look for in the text's copybooks too."),
  }),
  output: z.object({ markers: z.array(marker), definitions: z.array(definition) }),
  async run({ tx }, input) {
    const { application, name, type } = input;
    const place = await openPlace(tx, input);
    const finder = new UserFinder(tx, place.status);
    const linker = await finder.linkerFor(place.application);
    const { member: edited, scan: scanned } = unstoredMember({ application, name, type, text: input.text });
    linker.scope.own.put([edited]).unstored.set(scanKey(edited), scanned);
    overlayFiles(tx, linker.scope.own, place);

    const { references = [], diagnostics = [] } =
      (await linker.linkAll([edited], { withFields: true }))[0] ?? {};
    const isSystemObject = await loadSystemObjects(tx);
    const markers = diagnostics.map(({ line, message }): Marker => ({ severity: "warning", line, message }));
    for (const reference of references) {
      const { line, method, via } = reference;
      const word = via[0] ?? reference.variable ?? reference.name;
      const subject = `${method} ${reference.name}${via.length > 0 ? `, by way of ${via.join(", ")}` : ""}`;
      if (isDynamicCall(reference, type)) {
        markers.push({
          severity: "note",
          line,
          word,
          message: `${subject}: the target is known only at run time.`,
        });
      } else if (reference.targets.length === 0 && unresolvedState(reference, isSystemObject) === "missing") {
        // As among an event's findings, only a Natural object cannot be built without its subordinate.
        const stops = reference.need?.binding === "compile" && objectType(type).language === "natural";
        const message = `${subject}: not found in ${place.status.name}, CONTROL or a step application.`;
        markers.push({ severity: stops ? "error" : "warning", line, word, message });
      }
    }
    markers.push(...(await faultMarkers(tx, place, finder, edited, input.text, markers)));
    const definitions = definitionsOf(references);
    const { word } = input;
    if (word && objectType(type).language !== "natural" && !definitions.some((each) => each.word === word)) {
      const found = await findInCopybooks(tx, place, { scan: JSON.parse(scanned.scan), references }, word);
      if (found) {
        const { member, line: definedAt } = found;
        definitions.push({ ...member, version: member.version ?? null, word, line: 0, definedAt });
      }
    }
    return { markers: markers.sort((a, b) => a.line - b.line), definitions };
  },
});

/** What validation would say of the text. A line that is marked already gets no note that it was not checked. */
async function faultMarkers(
  db: Database,
  place: Place,
  finder: UserFinder,
  edited: Member,
  text: string,
  marked: readonly Marker[],
): Promise<Marker[]> {
  const readUnstored: ReadUnstored = async (members) => {
    const files = members.filter(
      ({ versionId, source }) => versionId === undefined && source !== edited.source,
    );
    return new Map([[contentKey(edited), text], ...(await readTexts(place, files))]);
  };
  const verdicts = await new CheckedStatus(db, finder, { binding: "rebuilt", readUnstored }).verdicts([
    edited,
  ]);
  const lines = new Set(marked.map(({ line }) => line));
  const isSystemObject = await loadSystemObjects(db);
  return (verdicts.get(memberKey(edited))?.faults ?? []).map(withoutNow).flatMap((fault) => {
    const { code, line, message } = fault;
    if (code === "not-checked")
      return lines.has(line) || isSystemObject(nameIn(fault)) ? [] : { severity: "note", line, message };
    const level = place.application.checkLevels[code] ?? "error";
    return level === "off" ? [] : { severity: level, line, message };
  });
}

/** Each name of an object leads to it. A data area's variable leads to the area, and a field to its DDM. */
function definitionsOf(references: readonly ResolvedReference[]): Definition[] {
  const owners = new Map(
    references.flatMap(({ name, targets: [target] }) => (target ? [[name, target] as const] : [])),
  );
  return references.flatMap(({ kind, name: written, line, targets, variable }) => {
    const isPart = kind === "variable" || kind === "field";
    const dot = written.indexOf(".");
    const target = isPart ? owners.get(written.slice(0, dot)) : targets[0];
    if (!target) return [];
    const words = isPart ? [written.slice(dot + 1)] : [written, ...(variable ? [variable] : [])];
    return words.map((word) => ({ ...target, word, line, version: target.version ?? null }));
  });
}
