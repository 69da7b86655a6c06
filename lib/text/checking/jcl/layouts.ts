import { describeStretch, misfitOf } from "../cobol/line-up";
import { type Declaration, everyDeclaration } from "../declaration";
import type { Place } from "../source";
import type { DataFile } from "../unit";

/** Each of one side's layouts is held against each of the other's. */
const MOST_LAYOUTS = 20;

/**
 * One layout for each kind of record, the most detailed first. A coarser view of another, such as an FD that is one
 * PIC X, is left out, since it would agree with anything.
 */
function kindsOfRecord({ layouts }: DataFile): Declaration[] {
  const byDetail = layouts
    .map((layout) => ({ layout, fields: everyDeclaration([layout]).length }))
    .sort((a, b) => b.fields - a.fields);
  const kinds: Declaration[] = [];
  for (const { layout } of byDetail) if (kinds.every((kind) => misfitOf(kind, layout))) kinds.push(layout);
  return kinds;
}

/** Where a reader's fields do not line up with the writer's. Of several kinds of record, one that agrees is enough. */
export function layoutDifference(
  writer: DataFile,
  reader: DataFile,
): { written: string; read: string; at: Place } | undefined {
  if (writer.isPrinted || Math.max(writer.layouts.length, reader.layouts.length) > MOST_LAYOUTS)
    return undefined;
  const read = kindsOfRecord(reader);
  const misfits = kindsOfRecord(writer).flatMap((written) => read.map((layout) => misfitOf(written, layout)));
  const [misfit] = misfits;
  if (!misfit || misfits.includes(undefined)) return undefined;
  return {
    written: describeStretch(misfit.one),
    read: describeStretch(misfit.other),
    at: misfit.one.declaration.at,
  };
}
