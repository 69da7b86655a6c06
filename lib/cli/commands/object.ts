import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { readObject } from "@/lib/estate/objects/read-object";

export function addObjectCommands(program: Command): void {
  const object = groupOf(program, "object");

  object
    .command("cat <app> <name>")
    .description("print a version's stored bytes")
    .option("--type <code>", helpOf(readObject.input, "type"))
    .option("--version <number>", helpOf(readObject.input, "version"), wholeNumber)
    .option("--status <status>", helpOf(readObject.input, "status"))
    .option("--at <time>", helpOf(readObject.input, "at"))
    .option("--loadable", helpOf(readObject.input, "loadable"))
    .addHelpText("after", examples("object cat ORDERS ORD-MAIN --version 1"))
    .action(
      action<{ type?: string; version?: number; status?: string; at?: string; loadable?: boolean }>(
        async ({ call, options, json, print }, application, name) => {
          const version = await call("object.read", { application, name, ...options });
          if (json) print(version, String);
          else process.stdout.write(Buffer.from(version.base64, "base64"));
        },
      ),
    );

  groupOf(program, "content")
    .command("cat <hash>")
    .description("print a content, such as a drifted file that an event stored before overwriting it")
    .action(
      action(async ({ call, json, print }, hash) => {
        const content = await call("content.read", { hash });
        if (json) print(content, String);
        else process.stdout.write(Buffer.from(content.base64, "base64"));
      }),
    );
}
