import * as z from "zod";
import { decodeText } from "@/lib/text/formats/code-pages";
import { describeLineEnds } from "@/lib/text/formats/line-ends";
import type { ObjectContents } from "./object-contents";
import type { Database } from "@/lib/platform/runtime/database";
import { loadBytes } from "@/lib/platform/contents/store";

/** Past this size a page shows a source's hash and size, and offers it as a download. */
export const LARGEST_SHOWN = 4 * 1024 * 1024;

export const sourceText = z.object({
  path: z.string(),
  hash: z.string(),
  size: z.number(),
  codePage: z.string(),
  /** With "\n" line ends. Null for what is binary or too large to show. */
  text: z.string().nullable(),
  /** The line ends that the bytes have, in words. */
  lineEnds: z.string().nullish(),
  loadable: z.string().nullable(),
});

export async function loadSourceText(
  db: Database,
  { source, sourcePath, codePage, loadable, loadablePath }: ObjectContents,
): Promise<z.output<typeof sourceText>> {
  const hash = (source ?? loadable) as string;
  const bytes = await loadBytes(db, hash);
  const text = shownText(bytes, codePage);
  const lineEnds = text === null || codePage === "binary" ? null : describeLineEnds(bytes, codePage);
  return {
    lineEnds,
    path: (sourcePath ?? loadablePath) as string,
    hash,
    size: bytes.length,
    codePage,
    text,
    loadable,
  };
}

export function shownText(bytes: Uint8Array, codePage: ObjectContents["codePage"]): string | null {
  return codePage === "binary" || bytes.length > LARGEST_SHOWN ? null : decodeText(bytes, codePage);
}
