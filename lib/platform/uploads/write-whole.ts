import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { mkdir, rename, rm } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { fileRefusal } from "@/lib/platform/locations/folder/inside";
import { makeDurable } from "@/lib/platform/locations/folder/make-durable";

export interface WrittenFile {
  file: string;
  size: number;
  sha256: string;
}

/** Streams to a file that appears only once it is whole and on the disk. */
export async function writeWhole(file: string, chunks: AsyncIterable<Uint8Array>): Promise<WrittenFile> {
  const [folder, partial] = [dirname(file), `${file}.partial`];
  const hash = createHash("sha256");
  let size = 0;
  async function* measured(): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      hash.update(chunk);
      size += chunk.length;
      yield chunk;
    }
  }
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await pipeline(measured, createWriteStream(partial, { mode: 0o600 }));
    await makeDurable(folder, [basename(partial)]);
    await rename(partial, file);
    await makeDurable(folder, ["", ".."]);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw fileRefusal(file, "written", error);
  }
  return { file, size, sha256: hash.digest("hex") };
}
