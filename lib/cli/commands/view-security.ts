import type { Command } from "commander";
import { action, examples } from "@/lib/cli/sessions/action";
import { table } from "@/lib/cli/terminal/output";
import { listSome } from "@/lib/text/refusal";

export function addViewSecurityCommands(program: Command): void {
  const view = program.command("view").description("view security: what an application may do with each DDM");
  view
    .command("list <application> [search]")
    .description("list the DDMs that it reaches or uses")
    .option("--registered", "only those that are registered to it")
    .action(
      action<{ registered?: boolean }>(async ({ call, options, print }, application, search) =>
        print(
          await call("viewSecurity.list", { application, search, registered: options.registered }),
          (listed) =>
            `${table(
              listed.views,
              {
                DDM: (each) => each.name,
                USAGE: (each) => (each.byDefault ? `${each.usage} (default)` : each.usage),
                "HELD BY": (each) => each.heldBy ?? "",
                REGISTERED: (each) => each.registeredVersions.join(", "),
              },
              "No DDMs.",
            )}\nThe default is ${listed.default}.`,
        ),
      ),
    );
  view
    .command("set <application> <ddm> <usage>")
    .description("set a DDM, or a range of them, to update, access or disallowed")
    .addHelpText("after", examples("view set ORDERS 'PAY*' access"))
    .action(
      action(async ({ call, print }, application, ddm, usage) =>
        print(
          await call("viewSecurity.set", { application, view: ddm, usage }),
          (set) => `In ${set.application}, set to ${usage.toLowerCase()}: ${listSome(set.views)}.`,
        ),
      ),
    );
  view
    .command("register <application> <ddm>")
    .description("register a DDM, or a range of them, before any object uses it")
    .option("--version <number>", "in place of the latest", Number)
    .action(
      action<{ version?: number }>(async ({ call, options, print }, application, ddm) =>
        print(
          await call("viewSecurity.register", { application, view: ddm, version: options.version }),
          (done) => `Registered to ${done.application}: ${listSome(done.views)}.`,
        ),
      ),
    );
  view
    .command("default <application> <usage>")
    .description("set the usage of the DDMs that it has neither used nor registered yet")
    .action(
      action(async ({ call, print }, application, usage) =>
        print(
          await call("viewSecurity.setDefault", { application, usage }),
          (set) => `The default of ${set.application} is ${set.default}.`,
        ),
      ),
    );
}
