import type { Command } from "commander";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { sections, shortTime, table, tell } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";
import { listSome } from "@/lib/text/refusal";

export function addObjectCommands(program: Command): void {
  const object = program.command("object").description("read objects, their versions and where they are");

  object
    .command("list <app> [range]")
    .description("list the latest versions, or those placed in a status")
    .option("--status <status>", "what this status holds")
    .option("--at <time>", "as of this moment, such as 2026-03-31T14:30:00Z")
    .option("--type <code>", "only this type")
    .option("--select <clause>", "only what a select clause takes, such as '* NATTYPE P FMDATE TODAY'")
    .addHelpText(
      "after",
      examples(
        "object list ORDERS 'ORD-C*'",
        "object list ORDERS --status PRODUCTION --at 2026-03-31T14:30:00Z",
      ),
    )
    .action(
      action<{ status?: string; at?: string; type?: string; select?: string }>(
        async ({ call, options, print }, application, search) => {
          const { items } = await call("object.list", { application, search, ...options });
          print(items, () =>
            table(
              items,
              {
                NAME: (o) => o.name,
                TYPE: (o) => o.type,
                VERSION: (o) => o.version,
                SINCE: (o) => shortTime(o.since),
                EVENT: (o) => o.event,
              },
              "No objects.",
            ),
          );
        },
      ),
    );

  object
    .command("cat <app> <name>")
    .description("print a version's stored bytes")
    .option("--type <code>", "its type, where two objects share the name")
    .option("--version <number>", "this version, in place of the latest", wholeNumber)
    .option("--status <status>", "the version that this status holds")
    .option("--at <time>", "the version that was held at this moment")
    .option("--loadable", "the loadable, in place of the source")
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

  object
    .command("show <app> <name>")
    .description("show an object's versions, and where each is and was")
    .option("--type <code>", "its type, where two objects share the name")
    .action(
      action<{ type?: string }>(async ({ call, options, print }, application, name) => {
        print(await call("object.show", { application, name, ...options }), ({ versions, placements }) =>
          sections(
            table(
              versions,
              {
                VERSION: (v) => v.version,
                TYPE: (v) => v.type,
                STATE: (v) => (v.state === "archived" ? `archived by ${v.archive}` : v.state),
                "BASED ON": (v) => v.basedOn,
                "CODE PAGE": (v) => v.codePage,
                EVENT: (v) => v.event,
                ADDED: (v) => shortTime(v.addedAt),
                BY: (v) => v.addedBy,
                PATH: (v) => v.path,
              },
              "",
            ),
            table(
              placements,
              {
                STATUS: (p) => p.status,
                VERSION: (p) => p.version,
                FROM: (p) => shortTime(p.from),
                UNTIL: (p) => shortTime(p.until),
                EVENT: (p) => (p.byUndo ? `undo of ${p.event}` : p.event),
              },
              "It has been in no status but CONTROL.",
            ),
          ),
        );
      }),
    );

  object
    .command("blame <app> <name>")
    .description("show who last changed each line")
    .option("--type <code>", "its type, where two objects share the name")
    .option("--version <number>", "this version, in place of the latest", wholeNumber)
    .option("--status <status>", "the version that this status holds")
    .action(
      action<{ type?: string; version?: number; status?: string }>(
        async ({ call, options, print }, application, name) => {
          const blame = await call("object.blame", { application, name, ...options });
          blame.notes.forEach(tell);
          print(blame, ({ lines, versions }) => {
            const numbered = lines.map((line, at) => ({
              ...line,
              ...versions.find(({ version }) => version === line.version),
              number: at + 1,
            }));
            return table(
              numbered,
              {
                VERSION: (l) => l.version,
                BY: (l) => l.addedBy,
                EVENT: (l) => l.event,
                LINE: (l) => l.number,
                TEXT: (l) => l.text,
              },
              "It is empty.",
            );
          });
        },
      ),
    );

  object
    .command("changes <app> [from] [to]")
    .description("list what an origin has that a destination lacks (default: DEVELOPMENT against CONTROL)")
    .option("--ref <ref>", "for an origin in git: this branch, tag or commit")
    .action(
      action<{ ref?: string }>(
        async ({ call, options: { ref }, print }, application, from = "DEVELOPMENT", to = "CONTROL") => {
          const { items, deleted, problems, behind } = await call("object.changes", {
            application,
            from,
            to,
            ref,
          });
          problems.forEach(tell);
          if (deleted.length > 0)
            tell(
              `Deleted in ${from}, and still in ${to}: ${listSome(deleted.map(({ name }) => name))}. Only a retirement removes an object.`,
            );
          const all = [
            ...items,
            ...deleted.map((object) => ({ ...object, change: "deleted", edited: false })),
          ];
          print(all, () =>
            table(
              all,
              {
                NAME: (o) => o.name,
                TYPE: (o) => o.type,
                CHANGE: (o) => (o.edited ? `${o.change}, edited` : o.change),
                PATH: (o) => o.path,
              },
              behind > 0
                ? `Nothing is waiting to move. ${to.toUpperCase()} has a later version of ${counted(behind, "object")}.`
                : "Nothing differs.",
            ),
          );
        },
      ),
    );

  program
    .command("content")
    .description("read stored bytes by their hash")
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
