import * as z from "zod";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { lastSegment } from "@/lib/text/formats/relative-path";

/** "kept" leaves each file at the path of its version. "system-file" is one library of a Natural system file. */
export const layout = z.enum(["kept", "system-file"]);
export type Layout = z.output<typeof layout>;

/** Where a Natural library has the file that a version keeps at `path`. Foreign objects stay where they are. */
export function systemFilePath(type: string, part: "source" | "loadable", path: string): string {
  const file = lastSegment(path);
  if (type === "9") return `RES/${file}`;
  if (type === "E") return `ERR/${file.toUpperCase()}`;
  const { language, extensions } = objectType(type);
  if (language !== "natural") return path;
  const stem = file.replace(/\.[^.]*$/, "").toUpperCase();
  const letter = extensions[0]?.slice(2);
  return part === "source" ? `SRC/${stem}.NS${letter}` : `GP/${stem}.NG${letter}`;
}

/** Natural's own directory of a library. It is no object, and Natural changes it as it likes. */
export function isLibraryDirectory(path: string): boolean {
  return /(?:^|\/)FILEDIR\.SAG$/i.test(path);
}
