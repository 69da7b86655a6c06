import { normalizeName } from "./names";
import { parseFolderMappings } from "./natural-project";
import { foldersUpFrom, lastSegment, parentOf } from "./relative-path";

export interface LibraryFolder {
  library: string;
  folder: string;
}

const LIBRARIES = "NATURAL-LIBRARIES";
/** Only Natural's own upper case counts, or every project with a src folder would be a library. */
const SYSTEM_FILE_ENTRY =
  /^(?:(.*)\/)?(?:SRC\/[^/]+\.[Nn][Ss]\w|GP\/[^/]+\.[Nn][Gg]\w|ERR\/N\d\dAPMSL\.\w+|FILEDIR\.SAG)$/;
const NATURAL_ONE_ENTRY =
  /^(?:Programs|Subprograms|Subroutines|Copycodes|Maps|Helproutines|Functions|DDMs|\w+ Data Areas)\/.*\.NS\w$/i;

/** Whether the folder that the paths are relative to is itself laid out as a Natural library. */
export function isLibraryLayout(paths: string[]): boolean {
  return paths.some((path) => NATURAL_ONE_ENTRY.test(path) || systemFileLibrary(path) === "");
}

function systemFileLibrary(path: string): string | undefined {
  const match = SYSTEM_FILE_ENTRY.exec(path);
  return match ? (match[1] ?? "") : undefined;
}

/** Gives a function that says which library below the source a path is in, if any. */
export function locateLibraries(
  rootName: string,
  paths: string[],
  projectFiles: Map<string, string>,
): (path: string) => LibraryFolder | undefined {
  const mapped = mappedFolders(paths, projectFiles);
  const systemFile = new Set(paths.map(systemFileLibrary));
  const known = new Map<string, LibraryFolder | undefined>();

  function libraryOf(folder: string): LibraryFolder | undefined {
    if (!known.has(folder)) known.set(folder, mapped.get(folder) ?? byLayout(folder));
    return known.get(folder);
  }

  function byLayout(folder: string): LibraryFolder | undefined {
    if (folder === "") return undefined;
    const parent = parentOf(folder);
    const own = { library: normalizeName(lastSegment(folder)), folder };
    if ((lastSegment(parent) || rootName).toUpperCase() === LIBRARIES) return own;
    return libraryOf(parent) ?? (systemFile.has(folder) ? own : undefined);
  }

  return (path) => libraryOf(parentOf(path));
}

function mappedFolders(paths: string[], projectFiles: Map<string, string>): Map<string, LibraryFolder> {
  const mapped = new Map<string, LibraryFolder>();
  const files = [...projectFiles].filter(([path]) => lastSegment(path) === ".paths");
  if (files.length === 0) return mapped;

  const existing = new Set([...new Set(paths.map(parentOf))].flatMap(foldersUpFrom));
  for (const [path, text] of files) {
    const project = parentOf(path);
    for (const { folder: written, library } of parseFolderMappings(text)) {
      const folder = [[project], [project, "Natural-Libraries"], [parentOf(project)]]
        .map((base) => [...base, written].filter(Boolean).join("/"))
        .find((candidate) => existing.has(candidate));
      if (folder === undefined) continue;
      // LIB/SRC/Core belongs to the folder LIB, so that SRC and RES stay in the objects' paths.
      const named = foldersUpFrom(folder).find((above) => normalizeName(lastSegment(above)) === library);
      mapped.set(folder, { library, folder: named ?? folder });
    }
  }
  return mapped;
}
