import { readFileSync } from "node:fs";
import { Refusal } from "@/lib/text/refusal";
import type { Config } from "./config";

// config.json holds no secret. It names the environment variable of each, in a key that ends in "Variable",
// or its file, in one that ends in "File".

export function secretIn(variable: string, key: string): string {
  const secret = process.env[variable];
  if (secret) return secret;
  throw new Refusal(
    "invalid",
    "bad-configuration",
    `${key} in config.json names the environment variable ${variable}, which is not set.`,
  );
}

function keysEndingIn(ending: string, settings: object, path = ""): [key: string, value: string][] {
  return Object.entries(settings).flatMap(([key, value]): [string, string][] => {
    if (typeof value === "string" && key.endsWith(ending)) return [[path + key, value]];
    return value && typeof value === "object" ? keysEndingIn(ending, value, `${path}${key}.`) : [];
  });
}

/** Nobody is there to see a notification or a scrape fail, so a server does not start without their secrets. */
export function requireSecrets({ mail, webhooks, metrics }: Config): void {
  for (const [key, variable] of keysEndingIn("Variable", { mail, webhooks, metrics }))
    secretIn(variable, key);
}

/** Whoever needs a file that cannot be read says so then. */
function firstLineOf(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8").split("\n")[0]?.trim();
  } catch {
    return undefined;
  }
}

export function secretsOf(config: Config): string[] {
  const named = (ending: string): string[] => keysEndingIn(ending, config).map(([, value]) => value);
  const variables = [...named("Variable"), ...Object.values(config.jobSecrets), "PGPASSWORD"];
  return [...variables.map((name) => process.env[name]), ...named("File").map(firstLineOf)].flatMap(
    (secret) => secret || [],
  );
}
