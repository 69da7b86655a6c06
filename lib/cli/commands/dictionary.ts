import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { addEntryCommands } from "./dictionary-entries";
import { addGenerateCommands } from "./dictionary-generate";
import { addIncorporateCommands } from "./dictionary-incorporate";
import { addPreprocessCommand } from "./dictionary-preprocess";
import { addProgramCommands } from "./dictionary-programs";

export function addDictionaryCommands(program: Command): void {
  const dictionary = groupOf(program, "dictionary");
  addEntryCommands(dictionary);
  addIncorporateCommands(dictionary);
  addGenerateCommands(dictionary);
  addPreprocessCommand(dictionary);
  addProgramCommands(dictionary);
}
