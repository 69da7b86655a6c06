import type { Command } from "commander";
import { action, examples, repeated, wholeNumber } from "@/lib/cli/sessions/action";
import { sections, tell } from "@/lib/cli/terminal/output";
import { describeScan, printHits } from "@/lib/text/compare/group-hits";

interface Options {
  absolute?: boolean;
  matchCase?: boolean;
  name?: string;
  type?: string[];
  select?: string;
  status?: string;
  at?: string;
  fromVersion?: number;
  toVersion?: number;
  context?: number;
}

export function addScanCommand(program: Command): void {
  program
    .command("scan <app> <text>")
    .description("find the lines that hold a text between blanks, in the latest versions")
    .option("--absolute", "find it anywhere, also inside a word or a literal")
    .option("--match-case", "tell upper from lower case")
    .option("--name <range>", "only these objects, such as ORD*")
    .option("--type <code>", "only this type; may be repeated", repeated)
    .option("--select <clause>", "only what a select clause takes, such as '* NATTYPE P FMDATE TODAY'")
    .option("--status <status>", "what this status holds")
    .option("--at <time>", "as of this moment, such as 2026-03-31T14:30:00Z")
    .option("--from-version <number>", "every version from this one on", wholeNumber)
    .option("--to-version <number>", "every version up to this one", wholeNumber)
    .option("-C, --context <lines>", "lines around each hit", wholeNumber)
    .addHelpText(
      "after",
      examples("scan ORDERS CALLNAT", "scan ORDERS VAT --absolute --status PRODUCTION -C 2"),
    )
    .action(
      action<Options>(async ({ call, options: { type: types, ...options }, print }, application, text) => {
        const scan = await call("search.scan", { application, text, types, ...options });
        scan.notes.forEach(tell);
        const items = scan.items.map(({ places, before, after, ...hit }) =>
          options.context ? { ...hit, before, after } : hit,
        );
        const hint =
          scan.total === 0 && !options.absolute ? " --absolute also looks inside words and literals." : "";
        print(items, () => sections(printHits(scan.items).join("\n"), `${describeScan(scan)}.${hint}`));
      }),
    );
}
