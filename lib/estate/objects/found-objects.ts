import { groupBy } from "@/lib/text/formats/group-by";
import type { FileClaim } from "@/lib/text/formats/object-files";
import type { FileRead } from "@/lib/platform/locations/location";
import { type NamedContents, objectKey } from "./object-contents";

/** A file that has been read and identified. */
export interface FoundFile extends NonNullable<FileRead["identity"]> {
  path: string;
  part: FileClaim["part"];
  hash: string;
}

/** Files that claim to be the same part of the same object. */
export interface Clash {
  name: string;
  type: string;
  files: FoundFile[];
}

/** Pairs sources with their loadables. An object with a clash is left out, since nobody may pick silently. */
export function assembleObjects(files: readonly FoundFile[]): { objects: NamedContents[]; clashes: Clash[] } {
  const objects: NamedContents[] = [];
  const clashes: Clash[] = [];
  for (const group of groupBy(files, objectKey).values()) {
    const source = group.find((file) => file.part === "source");
    const loadable = group.find((file) => file.part === "loadable");
    const { name, type, codePage } = (source ?? loadable) as FoundFile;
    if (group.some((file) => (file !== source && file !== loadable) || file.type !== type)) {
      clashes.push({ name, type, files: group });
      continue;
    }
    objects.push({
      name,
      type,
      codePage,
      source: source?.hash ?? null,
      sourcePath: source?.path ?? null,
      loadable: loadable?.hash ?? null,
      loadablePath: loadable?.path ?? null,
    });
  }
  return { objects, clashes };
}

export function describeClash({ name, files }: Clash, folder: string): string {
  return `${files.map((file) => (folder ? `${folder}/${file.path}` : file.path)).join(" and ")} ${files.length > 2 ? "all" : "both"} claim the name ${name}`;
}
