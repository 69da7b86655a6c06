import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { defaultFolders, isWithin } from "@/lib/platform/locations/choose-folder";
import type { LocationAddress, LocationInput } from "@/lib/platform/locations/kinds";
import type { Config } from "@/lib/platform/runtime/config";

export interface Move {
  from: string;
  to: string;
}

/** Only whole parts match: /srv/a is no start of /srv/ab, nor PROD of PRODUCT.JCL. */
function withNewStart(name: string, move: Move, separator: "/" | "."): string {
  const trimmed = (start: string): string => (start.endsWith(separator) ? start.slice(0, -1) : start);
  const [from, to] = [trimmed(move.from), trimmed(move.to)];
  return name === from || name.startsWith(from + separator) ? to + name.slice(from.length) : name;
}

/** A default folder that is gone, and that the present data folder has, came along with that. */
function inPresentHome(path: string, config: Config): string {
  const [, below] = /^.*\/locations\/(.+)$/.exec(path) ?? [];
  if (!below || isWithin(path, defaultFolders(config)) || existsSync(path)) return path;
  const here = join(defaultFolders(config), below);
  return existsSync(here) ? here : path;
}

/** Where a location is after a move, or nothing if it is not touched. Without `move`, it is the data folder that moved. */
export function movedLocation(
  held: LocationAddress,
  move: Move | undefined,
  config: Config,
): LocationInput | undefined {
  switch (held.kind) {
    case "folder": {
      const path = move ? withNewStart(held.path, move, "/") : inPresentHome(held.path, config);
      return path === held.path ? undefined : { kind: "folder", path };
    }
    case "git": {
      const repository = move ? withNewStart(held.path, move, "/") : held.path;
      const stays = repository === held.path && dirname(held.mirror) === join(config.home, "git");
      return stays ? undefined : { kind: "git", repository, branch: held.branch, folder: held.folder };
    }
    case "zos": {
      const upper = move && { from: move.from.toUpperCase(), to: move.to.toUpperCase() };
      // A host is written with its colon, as in a link's address.
      const host = upper?.from === `${held.host}:` ? upper.to.replace(/:$/, "") : held.host;
      const dataSets = held.dataSets.map(({ type, name }) => ({
        type,
        name: upper ? withNewStart(name, upper, ".") : name,
      }));
      const stays =
        host === held.host &&
        held.home === config.home &&
        dataSets.every(({ name }, at) => name === held.dataSets[at]?.name);
      return stays ? undefined : { kind: "zos", host, codePage: held.codePage, dataSets };
    }
    default:
      return held satisfies never;
  }
}
