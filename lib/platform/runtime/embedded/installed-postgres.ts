import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, isAbsolute, join } from "node:path";
import type { Cluster } from "./cluster";

/** Only the major version that made a data folder can open it. It is that of the npm package. */
const MAJOR = 18;

/** The programs of a whole Postgres of that version, from PATH or Debian's folder, that the server's account can run. */
export function installedPostgres({ account }: Cluster): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), `/usr/lib/postgresql/${MAJOR}/bin`];
  return folders
    .filter((folder) => isAbsolute(folder) && existsSync(join(folder, "postgres")))
    .map((folder) => dirname(realpathSync(join(folder, "postgres"))))
    .find((folder) => {
      const { stdout } = spawnSync(join(folder, "pg_config"), ["--version", "--sharedir"], {
        ...account,
        encoding: "utf8",
      });
      const [version = "", shared = ""] = (stdout ?? "").split("\n");
      // Some systems pack the extensions apart.
      const isWhole = existsSync(join(shared, "extension", "pg_trgm.control"));
      return version.startsWith(`PostgreSQL ${MAJOR}.`) && isWhole;
    });
}
