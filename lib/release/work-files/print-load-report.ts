import type * as z from "zod";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { counted } from "@/lib/text/formats/counted";
import { loadTotals } from "@/lib/text/formats/load-totals";
import { aligned } from "@/lib/text/formats/printing";
import type { loadReport } from "./load-report";

type Report = z.output<typeof loadReport>;

export function describeSender(sender: Report["sender"]): string[] {
  if (!sender) return [];
  return [
    `It was written by the event ${sender.event} of ${sender.application}, ${sender.from} → ${sender.to}, added by ${sender.addedBy}.`,
    ...sender.approvals.map(
      ({ user, at, comment }) =>
        `Approved there by ${user} at ${at.slice(0, 19)}Z${comment ? `: ${comment}` : "."}`,
    ),
    ...(sender.emergency ? [`Released there as an emergency: ${sender.emergency}`] : []),
  ];
}

/** The report's three parts: the file, a line for each object, and the totals. */
export function printLoadReport({
  kind,
  writtenAt,
  sha256,
  sender,
  objects,
  skipped,
  events,
}: Report): string[] {
  const lines = objects.map((object) => [
    object.version ? `${object.name}.${String(object.version).padStart(4, "0")}` : object.name,
    object.type,
    [object.saved && "saved", object.cataloged && "cataloged"].filter(Boolean).join(", "),
    object.action ?? "-",
    object.savedAt ?? "-",
    object.user,
    object.library,
    object.application ?? "-",
  ]);
  const totals = loadTotals(objects, installedTypes()).map(({ label, saved, cataloged }) => [
    label,
    String(saved),
    String(cataloged),
  ]);
  return [
    `${kind === "package" ? "Package" : "SYSTRANS work file"}${writtenAt ? ` of ${writtenAt}` : ""}, SHA-256 ${sha256}.`,
    ...describeSender(sender),
    "",
    ...aligned([
      ["OBJECT", "TYPE", "FORM", "ACTION", "SAVED AT", "USER", "LIBRARY", "APPLICATION"],
      ...lines,
    ]),
    ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}.`),
    "",
    ...aligned([["TYPE", "SAVED", "CATALOGED"], ...totals]),
    "",
    ...events.map(
      ({ name, state, objectCount, application, to }) =>
        `${name} is ${state}, with ${counted(objectCount, "object")} for ${application} in ${to}. Nothing moves until it is authorized here and submitted.`,
    ),
    ...(events.length === 0 ? ["The file is whole. Nothing was loaded."] : []),
  ];
}
