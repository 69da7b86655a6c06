import { join } from "node:path";
import { FolderLocation } from "@/lib/platform/locations/folder/folder-location";
import { makeDurable } from "@/lib/platform/locations/folder/make-durable";
import { filesIn, type NamedContents } from "@/lib/estate/objects/object-contents";
import { Refusal } from "@/lib/text/refusal";

/**
 * Fills a new application's DEVELOPMENT folder, and makes its folders durable. It copies from the source and needs no
 * database, so it can run while Postgres is busy with the rows.
 */
export async function checkOut(
  source: string,
  applicationFolder: string,
  objects: readonly NamedContents[],
): Promise<void> {
  const expected = objects.flatMap(filesIn);
  let at = 0;
  for await (const { files } of new FolderLocation(source).read(
    expected.map(({ path }) => ({ path })),
    { copyTo: join(applicationFolder, "DEVELOPMENT") },
  )) {
    const changed = files.find(({ hash }) => hash !== expected[at++]?.hash);
    if (changed)
      throw new Refusal(
        "conflict",
        "changed-while-reading",
        `${join(source, changed.path)} changed during the import. Try again.`,
      );
  }
  await makeDurable(applicationFolder, [...expected.map(({ path }) => `DEVELOPMENT/${path}`), "", ".."]);
}
