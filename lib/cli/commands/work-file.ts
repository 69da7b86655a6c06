import { basename } from "node:path";
import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { action, examples } from "@/lib/cli/sessions/action";
import { describeError, errorCode } from "@/lib/platform/runtime/system-error";
import { Refusal } from "@/lib/text/refusal";

export function addWorkFileCommands(program: Command): void {
  groupOf(program, "workfile")
    .command("save <event> [file]")
    .description("copy the file that an event wrote; an existing file is not overwritten")
    .addHelpText("after", examples("workfile save ORD-12 /media/usb/ORD-12.zip"))
    .action(
      action(async ({ fetchWorkFile, print }, event, given) => {
        const { sent, saveAs } = await fetchWorkFile(event);
        const file = given ?? basename(sent.file);
        await saveAs(file).catch((error) => {
          const cause = errorCode(error) === "EEXIST" ? "it exists already" : describeError(error);
          throw new Refusal(
            "invalid",
            "cannot-write",
            `${file} cannot be written: ${cause}. Give another path.`,
          );
        });
        print({ ...sent, file }, () => `Saved ${file}, with the SHA-256 ${sent.sha256}.`);
      }),
    );
}
