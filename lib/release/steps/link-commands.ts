import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { and, eq } from "drizzle-orm";
import { links } from "@/db/applications";
import { owedCommands } from "@/db/locations";
import { type Outcome, runCommand } from "@/lib/analysis/builds/run-command";
import type { Link } from "@/lib/estate/applications/find";
import type { Action } from "@/lib/estate/event-records/commits";
import { auditOf, type Event, report } from "@/lib/estate/event-records/event";
import type { Database } from "@/lib/platform/runtime/database";
import { prepareScratch } from "@/lib/platform/uploads/uploads";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { fileSecrets } from "@/lib/release/event-exits/run-exits";
import type { Rewrite } from "@/lib/release/plan/destination-files";
import { counted } from "@/lib/text/formats/counted";
import { lastSegment } from "@/lib/text/formats/relative-path";
import { Refusal } from "@/lib/text/refusal";
import { inTransaction, type Run } from "./run";

// The transaction that moves the placements also records that the link's command has still to run. The event keeps
// its lock until it has run.

export interface ChangedFile {
  change: "written" | "removed";
  name: string;
  type: string;
  path: string;
}

type Owed = typeof owedCommands.$inferSelect;

/** Keeps a command line far below what the system allows. */
const FILES_PER_CALL = 1000;

/** Notes that the link's command must run, in the transaction that moves the placements. Answers whether it must. */
export async function oweCommand(
  tx: Database,
  event: Event,
  rewrite: Rewrite,
  action: Action,
): Promise<boolean> {
  if (!rewrite.link.command || rewrite.changes.length === 0) return false;
  const files = rewrite.changes.map(({ path, after }): ChangedFile => {
    const { name = "", type = "" } = rewrite.files.get(path) ?? {};
    return { change: after === null ? "removed" : "written", name, type, path };
  });
  files.sort((a, b) => (a.path < b.path ? -1 : 1));
  await tx.insert(owedCommands).values({ eventId: event.id, linkId: rewrite.link.id, action, files });
  return true;
}

/** Runs what the event still owes, and answers the actions of all that it has owed. After a kill a command runs again. */
export async function runOwedCommands(run: Run): Promise<Action[]> {
  const { db, event } = run;
  const all = await db
    .select({ owed: owedCommands, link: links })
    .from(owedCommands)
    .innerJoin(links, eq(links.id, owedCommands.linkId))
    .where(eq(owedCommands.eventId, event.id))
    .orderBy(owedCommands.id);
  for (const { owed, link } of all.filter(({ owed }) => !owed.done)) {
    const status = statusOf(event, link);
    const subject = `The command ${link.command} of ${status}`;
    const { output, fault } = await callCommand(run, link, owed);
    const printed = output && `\n${output}`;
    if (fault) {
      const again = owed.action === "undo" ? "undo" : "submit";
      throw new Refusal(
        "unavailable",
        "link-command-failed",
        `${subject} failed: ${fault}. The files are in place. Mend the cause and ${again} ${event.name} again to repeat the command, or release it to go without.${printed}`,
      );
    }
    await inTransaction(run, async (tx, audit) => {
      await tx.update(owedCommands).set({ done: true }).where(eq(owedCommands.id, owed.id));
      const line = link.command
        ? `${subject} ran for ${counted(owed.files.length, "file")}.${printed}`
        : `${status} no longer has a command, so none was run.`;
      await report(tx, event, link.command ? "info" : "warning", line);
      audit(auditOf(event, "command-run", { command: link.command, status, action: owed.action }));
    });
  }
  return all.map(({ owed }) => owed.action);
}

/** For an event that ends, or that an undo overtakes. */
export async function dropOwedCommands(tx: Database, event: Event): Promise<void> {
  const ofEvent = eq(owedCommands.eventId, event.id);
  if (await tx.$count(owedCommands, and(ofEvent, eq(owedCommands.done, false))))
    await report(tx, event, "warning", "A link's command has not succeeded, and is given up.");
  await tx.delete(owedCommands).where(ofEvent);
}

function statusOf({ from, to }: Event, link: Link): string {
  return link.statusId === from.id ? from.name : to.name;
}

async function callCommand({ config, event }: Run, link: Link, { action, files }: Owed): Promise<Outcome> {
  if (!link.command) return { output: "" };
  const settings = Object.hasOwn(config.linkCommands, link.command) && config.linkCommands[link.command];
  if (!settings) return { output: "", fault: `it is not under "linkCommands" in config.json` };

  const secrets = await fileSecrets(event, statusOf(event, link), link);
  const environment = { ...settings.environment, ...secrets };
  // It runs outside the location, where whatever it leaves behind would be drift.
  const scratch = await mkdtemp(join(await prepareScratch(config), "command-"));
  try {
    const values: Record<string, string> = {
      action,
      event: event.name,
      application: event.application.name,
      status: statusOf(event, link),
      library: link.library ?? event.application.name,
      location: link.location.path,
      list: join(scratch, "changed.tsv"),
    };
    const lines = files.map(({ change, name, type, path }) => `${change}\t${name}\t${type}\t${path}\n`);
    await writeFile(values.list as string, lines.join(""));

    const [program, ...templates] = settings.command;
    const outputs: string[] = [];
    for (const names of templates.includes("{files}") ? writtenNames(files) : [[]]) {
      const filled = templates.map((template) =>
        template === "{files}"
          ? names
          : [
              template.replace(/\{(\w+)\}/g, (all, name) =>
                Object.hasOwn(values, name) ? `${values[name]}` : all,
              ),
            ],
      );
      const option = filled
        .flatMap((args, at) => (templates[at]?.startsWith("-") ? [] : args))
        .find((argument) => argument.startsWith("-"));
      if (option) return { output: "", fault: `it would take the name ${option} for an option` };
      const { fault, ...printed } = await runCommand([program, ...filled.flat()], scratch, {
        ...settings,
        environment,
      });
      const output = Object.values(secrets).reduce(
        (text, secret) => text.replaceAll(secret, "********"),
        printed.output,
      );
      if (output) outputs.push(output);
      if (fault) return { output, fault };
    }
    return { output: outputs.join("\n") };
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** The names of the Natural sources and loadables that were written, as many to a call as fit. */
function writtenNames(files: readonly ChangedFile[]): string[][] {
  const names = files
    .filter(({ change, type }) => change === "written" && objectType(type).language === "natural")
    .map(({ path }) => lastSegment(path));
  return Array.from({ length: Math.ceil(names.length / FILES_PER_CALL) }, (_, call) =>
    names.slice(call * FILES_PER_CALL, (call + 1) * FILES_PER_CALL),
  );
}
