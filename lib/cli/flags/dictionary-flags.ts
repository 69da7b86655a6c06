import type { Command } from "commander";

export interface DictionaryFlags {
  dictionary?: string;
  status?: string;
}

export function withDictionaryFlags(command: Command): Command {
  return command
    .option("--dictionary <application>", "the Predict application; DICTIONARY unless given")
    .option("--status <status>", "its status; DEVELOPMENT unless given");
}

export function whereFrom({ dictionary, status }: DictionaryFlags): {
  application?: string;
  status?: string;
} {
  return { application: dictionary, status };
}
