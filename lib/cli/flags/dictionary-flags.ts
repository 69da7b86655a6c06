import type { Command } from "commander";
import { listEntries } from "@/lib/dictionary/entries/browse-entries";
import { helpOf } from "./input-fields";

export interface DictionaryFlags {
  dictionary?: string;
  status?: string;
}

export function withDictionaryFlags(command: Command): Command {
  return command
    .option("--dictionary <application>", helpOf(listEntries.input, "application"))
    .option("--status <status>", helpOf(listEntries.input, "status"));
}

export function whereFrom({ dictionary, status }: DictionaryFlags): {
  application?: string;
  status?: string;
} {
  return { application: dictionary, status };
}
