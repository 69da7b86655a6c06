import { formatPlace } from "@/lib/text/formats/adjustment";
import { counted } from "@/lib/text/formats/counted";
import type { Caller, InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { refusalAt } from "./deck-statements";
import { yesOrNo } from "./event-grammar";
import { readFileNumber } from "./selection-words";
import type { Clause, TokenCursor } from "./token-cursor";

type Adjustment = InputOf<"link.adjustPreview">;

export interface AdjustCommand {
  verb: "adjust";
  adjustment: Adjustment;
  /** As PAC has it, with nothing after the verb. */
  bare: boolean;
  apply: boolean;
}

type Pair = [from: number, to: number];

const clauses: Record<
  string,
  Clause<Omit<Adjustment, "numbers"> & { dbid?: Pair; fnr?: Pair; confirm?: boolean }>
> = {
  APPLICATION: (cursor) => ({ application: cursor.word("a name or a range") }),
  STATUS: (cursor) => ({ status: cursor.word("a name or a range") }),
  LOCATION: (cursor) => ({
    location: { from: cursor.text("the old start of the locations"), to: cursor.text("their new start") },
  }),
  DBID: (cursor) => ({ dbid: [readFileNumber(cursor, "database"), readFileNumber(cursor, "database")] }),
  FNR: (cursor) => ({ fnr: [readFileNumber(cursor, "file"), readFileNumber(cursor, "file")] }),
  CONFIRM: (cursor) => ({ confirm: yesOrNo(cursor) }),
};

/** PAC's takes no fields, and acts at once. With fields, it only previews unless CONFIRM is N, like SCANPATH. */
export function readAdjust(cursor: TokenCursor): AdjustCommand {
  const { place } = cursor;
  const bare = cursor.remaining === 0;
  const { dbid, fnr, confirm = !bare, ...adjustment } = cursor.clauses(clauses);
  if (fnr && !dbid)
    throw refusalAt(place, "FNR needs its database. Add DBID with the old and the new number.");
  const numbers = dbid && { from: { dbid: dbid[0], fnr: fnr?.[0] }, to: { dbid: dbid[1], fnr: fnr?.[1] } };
  return { verb: "adjust", adjustment: { ...adjustment, numbers }, bare, apply: !confirm };
}

/** PACADJST, for a deck and for the command line. */
export async function adjust(
  call: Caller,
  adjustment: Adjustment,
  apply: boolean,
): Promise<{ changes: OutputOf<"link.adjust">["changes"]; state: string; output: string[] }> {
  const { changes, fingerprint } = await call("link.adjustPreview", adjustment);
  if (apply && changes.length > 0) await call("link.adjust", { ...adjustment, fingerprint });
  const output = changes.flatMap(({ application, status, before, after, drifted, refusal }) => [
    `${application} in ${status}: ${formatPlace(before)}`,
    refusal ? `  cannot be adjusted: ${refusal}` : `  ${apply ? "now" : "would be"}: ${formatPlace(after)}`,
    ...(drifted ? [`  drift there: ${counted(drifted, "file")}`] : []),
  ]);
  const refused = changes.filter(({ refusal }) => refusal).length;
  const state =
    refused > 0
      ? `${counted(refused, "link")} of ${changes.length} cannot be adjusted, so none can`
      : `${counted(changes.length, "link")} ${apply ? "adjusted" : "would change"}`;
  return { changes, output, state };
}
