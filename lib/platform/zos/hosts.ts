import { readFile } from "node:fs/promises";
import { passExit } from "@/lib/platform/exit-runner/exit-scope";
import { readText } from "@/lib/text/formats/code-pages";
import { Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";
import type { Host } from "@/lib/platform/runtime/host-settings";

export function findHost({ hosts }: Config, name: string): Host {
  const settings = Object.hasOwn(hosts, name) && hosts[name];
  if (settings) return { ...settings, name };
  throw new Refusal(
    "forbidden",
    "not-listed-by-operator",
    `The operator has not listed ${name} under "hosts" in config.json. Listed: ${Object.keys(hosts).join(", ") || "none"}.`,
    "host",
  );
}

export interface Credentials {
  user: string;
  password: string;
}

/** The one place where a host's credentials are chosen. `dataSet` is the one about to be used, if any. */
export async function chooseCredentials(host: Host, dataSet: string | null = null): Promise<Credentials> {
  const { passwordFile, passwordVariable = "" } = host;
  const { user = host.user, password: given } = await passExit(
    "hostCredentials",
    { host: host.name, user: host.user, dataSet },
    `the call to ${host.name}`,
  );
  if (given) return { user, password: given };
  const password = passwordFile
    ? await readFile(passwordFile).then(
        (bytes) => readText(bytes).split("\n")[0],
        () => undefined,
      )
    : process.env[passwordVariable];
  if (password) return { user, password };
  const cause = passwordFile
    ? `${passwordFile} is empty or cannot be read`
    : `${passwordVariable} is not set`;
  throw new Refusal(
    "unavailable",
    "host-password-missing",
    `There is no password for ${user} on ${host.name}: ${cause}. Ask the operator.`,
  );
}
