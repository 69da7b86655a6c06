import { readFile, stat } from "node:fs/promises";
import { saveUpload, uploadPath } from "@/lib/platform/uploads/uploads";
import { Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";

export const comparedFileLimit = {
  bytes: 16 * 2 ** 20,
  refusal: (): Refusal =>
    new Refusal(
      "invalid",
      "too-large",
      'A file to compare may have 16 MB at most. "paceline compare files" takes larger ones.',
      "upload",
    ),
};

/** Keeps a file for a day, and answers the id by which a comparison can name it. */
export function saveUploadedFile(
  config: Config,
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<string> {
  return saveUpload(config, body, comparedFileLimit);
}

export async function readUploadedFile(config: Config, id: string): Promise<Buffer> {
  const path = uploadPath(config, id);
  const found = await stat(path).catch(() => undefined);
  if (!found)
    throw new Refusal(
      "not-found",
      "upload-expired",
      "An upload is kept for a day, and this one is gone. Choose the file again.",
      "upload",
    );
  if (found.size > comparedFileLimit.bytes) throw comparedFileLimit.refusal();
  return readFile(path);
}
