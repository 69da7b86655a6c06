import { Refusal } from "@/lib/text/refusal";

/** "12/41" is a file, and "12" every file of a database. */
export function parseFileNumbers(text: string, field?: string): { dbid: number; fnr?: number } {
  const [, dbid, fnr] = /^\s*(\d{1,5})(?:\s*[/,]\s*(\d{1,5}))?\s*$/.exec(text) ?? [];
  if (!dbid)
    throw new Refusal(
      "invalid",
      "bad-file-number",
      `"${text.slice(0, 40)}" is no DBID/FNR. Write it as 12/41, or 12 for a whole database.`,
      field,
    );
  return { dbid: Number(dbid), fnr: fnr === undefined ? undefined : Number(fnr) };
}

export function formatPlace({
  location,
  dbid,
  fnr,
}: {
  location: string;
  dbid: number | null;
  fnr: number | null;
}): string {
  return dbid === null && fnr === null ? location : `${location} (${dbid ?? "-"}/${fnr ?? "-"})`;
}
