import type { Command } from "commander";
import { repeated } from "@/lib/cli/sessions/action";

export interface DescriptionFlags {
  description?: string;
  keyword?: string[];
}

export function withDescription(command: Command): Command {
  return command
    .option("--description <text>", "what it is for")
    .option("--keyword <word>", "repeat it for each keyword; they replace those that it had", repeated);
}
