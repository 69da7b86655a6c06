/** Leaves room for a location's own folder within the 4096 bytes that Linux allows. */
const LONGEST_PATH_BYTES = 1024;
const LONGEST_SEGMENT_BYTES = 255;

/** Nearly every path is such, and each is checked several times on its way. */
const ORDINARY = /^\w[\w .#$@-]*(?:\/\w[\w .#$@-]*)*$/;

const encoder = new TextEncoder();

function longerThan(text: string, bytes: number): boolean {
  // A UTF-16 unit takes at most three bytes, so most paths need no encoding.
  return text.length * 3 > bytes && encoder.encode(text).length > bytes;
}

/** Why a "/"-separated path cannot safely be joined to a folder, if it cannot. */
export function pathFault(path: string): string | undefined {
  if (path.length <= 80 && ORDINARY.test(path)) return undefined;
  if (path === "") return "the path is empty";
  if (/^(?:\/|[A-Za-z]:(?:[/\\]|$))/.test(path)) return "the path is absolute";
  if (/\p{Cc}/u.test(path)) return "the path holds a control character";
  if (path.includes("\\")) return "the path holds a backslash";
  if (longerThan(path, LONGEST_PATH_BYTES)) return `the path is longer than ${LONGEST_PATH_BYTES} bytes`;
  for (const segment of path.split("/")) {
    if (segment === "..") return 'the path leads out of its folder with ".."';
    if (segment === ".") return 'the path has "." for a name';
    if (segment === "") return "the path has an empty name in it";
    if (longerThan(segment, LONGEST_SEGMENT_BYTES)) {
      return `a name in the path is longer than ${LONGEST_SEGMENT_BYTES} bytes`;
    }
  }
  return undefined;
}

/** The folder that holds a path; "" at the top. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf("/"), 0));
}

export function lastSegment(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** A folder and those above it, nearest first and "" last. */
export function foldersUpFrom(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...foldersUpFrom(parentOf(folder))];
}
