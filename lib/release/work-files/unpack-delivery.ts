import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileRefusal } from "@/lib/platform/locations/folder/inside";
import { filesIn } from "@/lib/estate/objects/object-contents";
import { type Delivery, readDelivery, type Reading } from "./read-delivery";

/** For an import: a package's files as its sender has them, or a folder for each library of a work file. */
export function unpackDelivery(
  path: string,
  into: string,
  reading: Omit<Reading, "take">,
): Promise<Delivery> {
  return readDelivery(path, {
    ...reading,
    take(bytes, hash, owners) {
      for (const owner of owners) {
        const folder = owner.version === null ? owner.library.replace(/[^\p{L}\p{N}#$@+_-]/gu, "_") : "";
        for (const file of filesIn(owner).filter((each) => each.hash === hash)) {
          const target = join(into, folder, file.path);
          try {
            mkdirSync(dirname(target), { recursive: true });
            writeFileSync(target, bytes);
          } catch (error) {
            throw fileRefusal(`${file.path} of ${reading.shownAs}`, "written", error);
          }
        }
      }
    },
  });
}
