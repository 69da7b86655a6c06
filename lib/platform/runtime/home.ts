import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** The data folder. */
export function homeOf(env: Record<string, string | undefined>): string {
  const usual = process.getuid?.() === 0 ? "/var/lib/paceline" : join(homedir(), ".paceline");
  return resolve(env.PACELINE_HOME || usual);
}
