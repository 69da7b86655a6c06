import { type Command, Option } from "commander";
import { parseAssignments } from "@/lib/text/formats/assignments";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";
import { repeated } from "@/lib/cli/sessions/action";

export interface ZosFlags {
  host?: string;
  dataSet?: string[];
  encoding?: string;
}

export function withZosFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--host <name>", "a z/OS host of config.json, in place of a folder").conflicts([
        "git",
        "branch",
        "gitFolder",
      ]),
    )
    .option(
      "--data-set <TYPE=NAME>",
      "the partitioned data set on that host for a type; repeat it for each",
      repeated,
    );
}

export function zosLocation({ host, dataSet, encoding }: ZosFlags): InputOf<"link.set">["location"] {
  if (!host && !dataSet) return undefined;
  if (!host)
    throw new Refusal("invalid", "option-needs-another", "Data sets need their host. Give it with --host.");
  const dataSets = parseAssignments(dataSet ?? [], "--data-set 3COS=PROD.ORDERS.COBOL").map(
    ([type, name]) => ({ type, name }),
  );
  return { kind: "zos", host, codePage: encoding, dataSets };
}
