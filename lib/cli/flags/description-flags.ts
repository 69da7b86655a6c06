import type { Command } from "commander";
import { repeated } from "@/lib/cli/sessions/action";
import { described } from "@/lib/platform/vocabulary/fields";
import { helpOf } from "./input-fields";

export interface DescriptionFlags {
  description?: string;
  keyword?: string[];
}

export function withDescription(command: Command): Command {
  return command
    .option("--description <text>", helpOf({ shape: described }, "description"))
    .option("--keyword <word>", helpOf({ shape: described }, "keywords"), repeated);
}
