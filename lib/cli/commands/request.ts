import { Argument, type Command } from "commander";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { eventTable } from "@/lib/cli/printing/describe-event";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { facts, purged, saved, sections, shortTime, table } from "@/lib/cli/terminal/output";

type Fields = Omit<InputOf<"request.modify">, "request">;
type Kind = InputOf<"requestCode.set">["kind"];

function withFields(command: Command): Command {
  return command
    .option("--description <text>", "the whole story")
    .option("--ticket <address>", "the address or number of the ticket in your tracker")
    .option("--priority <number>", "1 is the most urgent (default for a new request: 3)", wholeNumber)
    .option("--status <code>", "a code or text of the status table")
    .option("--action <code>", "a code or text of the action table")
    .option("--problem-type <text>", "the kind of problem")
    .option("--contact-name <name>", "who reported it")
    .option("--contact-phone <number>", "how to reach them")
    .option("--related-problem <text>", "another problem that bears on it");
}

function describeRequest(request: OutputOf<"request.show">): string {
  return sections(
    facts({
      Request: request.name,
      Subject: request.subject,
      Status: request.status.text,
      Action: request.action?.text,
      Priority: request.priority,
      Type: request.problemType,
      Ticket: request.ticket,
      Contact: [request.contactName, request.contactPhone].filter(Boolean).join(", "),
      Related: request.relatedProblem,
      Added: `${shortTime(request.addedAt)} by ${request.addedBy}`,
      Closed: request.closedAt && `${shortTime(request.closedAt)} by ${request.closedBy}`,
      "Checked out": request.checkedOut,
    }),
    request.description,
    request.warning ?? "",
    eventTable(request.events),
    table(
      request.objects,
      { APPLICATION: (o) => o.application, NAME: (o) => o.name, TYPE: (o) => o.type },
      "",
    ),
  );
}

function describeWarning({ name, warning }: OutputOf<"request.modify">): string {
  return warning ? `Warning: ${warning} To go on under it: paceline request reopen ${name}` : "";
}

export function addRequestCommands(program: Command): void {
  const request = program.command("request").description("maintenance requests");
  request
    .command("list [search]")
    .description("list open requests, by status and priority")
    .option("--all", "closed ones too")
    .option("--status <code>", "only those in this status")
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
  request
    .command("show <name>")
    .description("show a request with its events and objects")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("request.show", { request: name }), describeRequest),
      ),
    );
  withFields(request.command("add <name> <subject>"))
    .description("add a request")
    .addHelpText("after", examples("request add INC-4711 'Totals are a cent short' --priority 1"))
    .action(
      action<Fields>(async ({ call, options, print }, name, subject) =>
        print(await call("request.add", { ...options, request: name, subject }), saved),
      ),
    );
  withFields(request.command("modify <name>"))
    .description("change an open request")
    .option("--subject <text>", "what is wrong, in a line")
    .action(
      action<Fields>(async ({ call, options, print }, name) =>
        print(await call("request.modify", { ...options, request: name }), (changed) =>
          sections(saved(changed), describeWarning(changed)),
        ),
      ),
    );
  request
    .command("close <name>")
    .description("close a request; warns if production lacks its changes")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("request.modify", { request: name, status: "CLO" }), (closed) =>
          sections(`${closed.name} is closed.`, describeWarning(closed)),
        ),
      ),
    );
  request
    .command("reopen <name>")
    .description("open a closed request again")
    .option("--status <code>", "a code or text of the status table (default: the first)")
    .action(
      action<{ status?: string }>(async ({ call, options, print }, name) =>
        print(
          await call("request.reopen", { ...options, request: name }),
          (opened) => `${opened.name} is open again.`,
        ),
      ),
    );
  for (const [verb, description] of [
    ["copy", "add a request like another"],
    ["rename", "give a request another name"],
  ] as const) {
    request
      .command(`${verb} <name> <new-name>`)
      .description(description)
      .action(
        action(async ({ call, print }, name, to) =>
          print(await call(`request.${verb}`, { request: name, to }), saved),
        ),
      );
  }
  request
    .command("purge <name>")
    .description("delete a request that no event names")
    .action(
      action(async ({ call, print }, name) => print(await call("request.purge", { request: name }), purged)),
    );
  addTableCommands(request.command("table").description("the statuses and actions that a request can have"));
}

function addTableCommands(tables: Command): void {
  const entry = (verb: string): Command =>
    tables
      .command(verb)
      .addArgument(new Argument("<table>").choices(["status", "action"]))
      .argument("<code>");
  tables
    .command("list")
    .description("list both tables")
    .action(
      action(async ({ call, print }) =>
        print(await call("requestCode.list", {}), (all) =>
          table(
            all,
            {
              TABLE: (e) => e.kind,
              CODE: (e) => e.code,
              TEXT: (e) => e.text,
              SEQUENCE: (e) => e.sequence,
              NOTES: (e) => e.notes,
            },
            "",
          ),
        ),
      ),
    );
  entry("set")
    .argument("[text]")
    .description("add or change an entry")
    .option("--sequence <number>", "its place in lists, from 1 to 999", wholeNumber)
    .option("--notes <text>", "what it is for")
    .addHelpText("after", examples("request table set status VND 'With vendor' --sequence 40"))
    .action(
      action<{ sequence?: number; notes?: string }>(async ({ call, options, print }, kind, code, text) =>
        print(await call("requestCode.set", { ...options, kind: kind as Kind, code, text }), ({ code }) =>
          saved({ name: code }),
        ),
      ),
    );
  entry("purge")
    .description("remove an entry that no request has")
    .action(
      action(async ({ call, print }, kind, code) =>
        print(await call("requestCode.purge", { kind: kind as Kind, code }), ({ code }) =>
          purged({ name: code }),
        ),
      ),
    );
}
