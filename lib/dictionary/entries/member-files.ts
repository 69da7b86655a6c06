import { fromBatch, hashOf, unpack } from "@/lib/platform/contents/packed";
import { type CodePage, decodeText } from "@/lib/text/formats/code-pages";
import { objectKey } from "@/lib/estate/objects/object-contents";
import type { Workspace } from "@/lib/estate/objects/workspace";

export interface MemberFile {
  path: string;
  hash: string;
  bytes: Buffer;
  codePage: CodePage | "binary";
  textHash: string;
}

/** The same for a text in any code page, and for one that a data set has padded with blanks. */
export function hashOfText(text: string): string {
  return hashOf(
    Buffer.from(
      text
        .split("\n")
        .map((line) => line.trimEnd())
        .join("\n")
        .trimEnd(),
    ),
  );
}

/** The files that these objects have in a workspace, by `objectKey`. */
export async function readMemberFiles(
  workspace: Workspace,
  members: readonly { name: string; type: string }[],
): Promise<Map<string, MemberFile>> {
  const keys = new Set(members.map(objectKey));
  const found = await workspace.find(
    (name, type) => keys.has(objectKey({ name, type })),
    members.some(({ type }) => type === "V"),
  );
  const sources = new Map(found.filter(({ part }) => part === "source").map((file) => [file.path, file]));
  const read = new Map<string, MemberFile>();
  for await (const { files, contents } of workspace.location.read(
    Array.from(sources.keys(), (path) => ({ path })),
    { pack: true },
  )) {
    const unpacked = new Map(fromBatch(contents).map((content) => [content.hash, unpack(content)]));
    for (const { path, hash } of files) {
      const [file, bytes] = [sources.get(path), unpacked.get(hash ?? "")];
      if (!file || !hash || !bytes) continue;
      const { codePage } = file;
      read.set(objectKey(file), {
        path,
        hash,
        bytes,
        codePage,
        textHash: codePage === "binary" ? hash : hashOfText(decodeText(bytes, codePage)),
      });
    }
  }
  return read;
}
