import { basename } from "node:path";
import type { Command } from "commander";
import { describeSender, printLoadReport } from "@/lib/assembly/commands/migload";
import { action, examples } from "@/lib/cli/sessions/action";
import { facts, sections, shortTime, tell } from "@/lib/cli/terminal/output";
import { describeError, errorCode } from "@/lib/platform/runtime/system-error";
import { Refusal } from "@/lib/text/refusal";

export function addWorkFileCommands(program: Command): void {
  addMigload(program.command("migload").description("load or scan a SYSTRANS work file or a package"));
  addSending(
    program.command("workfile").description("send objects to another system, in a work file or a package"),
  );
}

function addMigload(migload: Command): void {
  const reading = (verb: "scan" | "load", description: string): Command =>
    migload
      .command(`${verb} <file>`)
      .description(description)
      .option("--app <name>", "the application, in place of the one that goes with each library")
      .option("--to <status>", "the destination")
      .option("--library <name>", "only this library's objects")
      .option("--encoding <code page>", "the code page, where the file cannot tell (such as ibm-1141)")
      .option("--sha256 <hash>", "refuse the file unless it has this SHA-256")
      .action(
        action<{ app?: string }>(async ({ call, options: { app, ...options }, print }, file) => {
          const report = await call(`workFile.${verb}`, { ...options, file, application: app });
          report.warnings.forEach(tell);
          print(report, () => printLoadReport(report).join("\n"));
        }),
      );
  reading("scan", "check a file to its end and report what it holds; nothing changes");
  reading("load", "make a file into an event from an external status, to be authorized here")
    .option("--from <status>", "the external status, where there are several")
    .option("--event <name>", "the event that is waiting for the file, or a name for the new one")
    .option("--description <text>", "what the change is for")
    .addHelpText(
      "after",
      examples(
        "migload load ORD-12.zip --to TEST",
        "migload load unload.systrans --app ORDERS --encoding ibm-1141",
      ),
    );
}

function addSending(workFile: Command): void {
  workFile
    .command("set-up <app>")
    .description("link an application to EXTERNAL, with the usual paths to and from it")
    .action(
      action(async ({ call, print }, application) =>
        print(await call("workFile.setUp", { application }), ({ paths }) =>
          paths.length > 0 ? `Added the paths ${paths.join(", ")}.` : "It has the usual paths already.",
        ),
      ),
    );
  workFile
    .command("show <event>")
    .description("show the file that an event wrote or was loaded from, with the approvals that came with it")
    .action(
      action(async ({ call, print }, event) =>
        print(
          await call("workFile.show", { event }),
          ({ sent, received, withdrawn }) =>
            sections(
              received !== null &&
                facts({
                  "Loaded from": received.fileName,
                  By: `${received.username}, ${shortTime(received.at)}`,
                  "SHA-256": received.sha256,
                }),
              describeSender(received?.sender ?? null).join("\n"),
              sent !== null && facts({ Wrote: sent.file, "SHA-256": sent.sha256 }),
              withdrawn && "It has been undone, so its file is no longer given out.",
            ) || "It has no work file.",
        ),
      ),
    );
  workFile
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
