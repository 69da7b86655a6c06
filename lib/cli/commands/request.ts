import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action } from "@/lib/cli/sessions/action";
import { listRequests } from "@/lib/release/requests/show-request";
import { table } from "@/lib/text/formats/printing";

export function addRequestCommands(program: Command): void {
  const request = groupOf(program, "request");
  request
    .command("list [search]")
    .description("list open requests, by status and priority")
    .option("--all", "closed ones too")
    .option("--status <code>", helpOf(listRequests.input, "status"))
    .action(
      action<{ all?: boolean; status?: string }>(
        async ({ call, options: { all, status }, print }, search) => {
          const { items } = await call("request.list", {
            search,
            status,
            closed: all || status ? undefined : false,
          });
          print(items, () =>
            table(
              items,
              {
                REQUEST: (r) => r.name,
                STATUS: (r) => r.status.text,
                PRIORITY: (r) => r.priority,
                OUT: (r) => r.checkedOut,
                SUBJECT: (r) => r.subject,
              },
              "No requests.",
            ),
          );
        },
      ),
    );
}
