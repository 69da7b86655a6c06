import { isAmongRanges } from "@/lib/platform/runtime/compile-settings";
import type { Config } from "@/lib/platform/runtime/config";
import { listSome, Refusal } from "@/lib/text/refusal";

// config.json knows applications and statuses only by name, and is the operator's to change. So a rename must wait until
// the file treats both names alike. With both names in it, there is no moment at which a setting does not apply.

function renameFault(from: string, to: string, keys: string[]): Refusal | undefined {
  if (keys.length === 0) return undefined;
  return new Refusal(
    "conflict",
    "named-in-configuration",
    `${from} cannot be renamed to ${to} yet: config.json treats the two names differently, in ${listSome(keys)}. Have the operator list both names there and restart the server. The old name can go after the rename.`,
    "to",
  );
}

/** Why a rename would change how the application is compiled, or which webhooks hear of it. */
export function applicationRenameFault(config: Config, from: string, to: string): Refusal | undefined {
  const rules = Object.entries(config.compile).flatMap(([type, given]) =>
    [given ?? []].flat().flatMap(({ applications }, at) => {
      if (isAmongRanges(applications, from) === isAmongRanges(applications, to)) return [];
      return `compile.${type}.applications${Array.isArray(given) ? ` of rule ${at + 1}` : ""}`;
    }),
  );
  const webhooks = Object.entries(config.webhooks)
    .filter(([, { applications }]) => applications?.includes(from) !== applications?.includes(to))
    .map(([name]) => `webhooks.${name}.applications`);
  return renameFault(from, to, [...rules, ...webhooks]);
}

/** Why a rename would change the FDIC that jobs get for the status. */
export function statusRenameFault(config: Config, from: string, to: string): Refusal | undefined {
  const { fdic } = config.systemFiles;
  const [before, after] = [from, to].map((name) => fdic?.statuses[name] ?? fdic);
  const isSame = before?.dbid === after?.dbid && before?.fnr === after?.fnr;
  return renameFault(from, to, isSame ? [] : ["systemFiles.fdic.statuses"]);
}
