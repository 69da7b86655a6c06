import { Command, CommanderError } from "commander";
import { wire } from "@/lib/assembly/wiring/wire";
import { examples } from "./sessions/action";

/** The everyday commands are loaded alone, which spares them the time that all the others take. */
async function commandsFor(firstWord: string | undefined): Promise<(program: Command) => void> {
  switch (firstWord) {
    case "import":
      return (await import("./commands/import")).addImportCommands;
    case "batch":
      return (await import("./commands/batch")).addBatchCommand;
    case "event":
      return (await import("./commands/event")).addEventCommands;
    case "object":
      return (await import("./commands/object")).addObjectCommands;
    default:
      return (await import("./all-commands")).addAllCommands;
  }
}

/** It has at least the command that starts with `firstWord`, and without one it has all. */
export async function makeProgram(firstWord?: string): Promise<Command> {
  const program = new Command("paceline")
    .description("Release control for Natural, COBOL and JCL applications.")
    .option("--json", "print one JSON document on standard output")
    .option("--user <name>", "act with this user's rights, in place of ADMIN's")
    .option("--server <url>", "go through that server's API, with the token in PACELINE_TOKEN")
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .addHelpText(
      "after",
      examples(
        "serve",
        "import ./orders --app ORDERS",
        "batch release.deck",
        "object list ORDERS --status PRODUCTION",
        "event undo FIX-1",
        "--server https://paceline.example.com event list",
      ),
    )
    .addHelpText(
      "after",
      "\nPACELINE_HOME is the data folder, and DATABASE_URL selects an external Postgres.",
    );

  (await commandsFor(firstWord))(program);
  return program;
}

export async function runProgram(args: string[]): Promise<void> {
  wire();
  try {
    await (await makeProgram(args[0])).parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // It has printed its help or its complaint.
    process.exitCode = error.exitCode;
  }
}
