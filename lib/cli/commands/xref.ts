import type { Command } from "commander";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { sections, table, tell } from "@/lib/cli/terminal/output";

type Reference = OutputOf<"xref.usedBy">["items"][number];

interface Flags {
  status?: string;
  type?: string;
}

const referenceColumns = {
  NAME: (reference: Reference) => reference.name,
  TYPE: (reference: Reference) => reference.type,
  APPLICATION: (reference: Reference) => reference.application,
  LINE: (reference: Reference) => reference.line,
  HOW: ({ method, use }: Reference) => (use ? `${method} (${use})` : method),
  THROUGH: (reference: Reference) => reference.via.join(" → ") || null,
};

function describeRoutes({ items }: OutputOf<"xref.impact">, empty: string): string {
  return table(
    items,
    {
      DEPTH: (o) => o.depth,
      NAME: (o) => o.name,
      TYPE: (o) => o.type,
      APPLICATION: (o) => o.application,
      ROUTE: (o) => o.route.join(" ← "),
    },
    empty,
  );
}

function describeMissing({ missing }: OutputOf<"xref.health">): string {
  return table(
    missing,
    {
      MISSING: (m) => m.name,
      KIND: (m) => m.kind,
      "USED BY": (m) => m.users.map(({ name, line }) => `${name}:${line}`).join(" "),
    },
    "Nothing is missing.",
  );
}

function describeUnused({ unused }: OutputOf<"xref.health">): string {
  return table(unused, { UNUSED: (o) => o.name, TYPE: (o) => o.type }, "Nothing is unused.");
}

export function addXrefCommands(program: Command): void {
  const xref = program
    .command("xref")
    .description("what uses what, among the latest versions or in a status");
  const inStatus = (usage: string, description: string): Command =>
    xref
      .command(usage)
      .description(description)
      .option("--status <status>", "among what this status holds, in place of the latest versions");
  const ofObject = (verb: string, description: string): Command =>
    inStatus(`${verb} <app> <name>`, description).option(
      "--type <code>",
      "only the object of this type, where several share the name",
    );

  ofObject("uses", "list what an object uses")
    .option("--all", "also its fields, variables, work files, printers, error numbers and the like")
    .addHelpText("after", examples("xref uses ORDERS ORD-MAIN"))
    .action(
      action<Flags & { all?: boolean }>(async ({ call, options, print }, application, name) => {
        const { references, diagnostics } = await call("xref.uses", { application, name, ...options });
        for (const { line, message } of diagnostics) tell(`Line ${line}: ${message}`);
        print(references, () =>
          table(
            references,
            { ...referenceColumns, STATE: (reference) => reference.state },
            "It uses nothing.",
          ),
        );
      }),
    );

  ofObject("used-by", "list who uses an object")
    .addHelpText("after", examples("xref used-by ORDERS ORD-CUST --status PRODUCTION"))
    .action(
      action<Flags>(async ({ call, options, print }, application, name) => {
        const { items } = await call("xref.usedBy", { application, name, ...options });
        print(items, () => table(items, referenceColumns, "Nothing uses it."));
      }),
    );

  for (const [verb, description, empty] of [
    ["impact", "list all that a change to an object can reach, with the routes", "Nothing uses it."],
    ["jobs", "list the jobs that run a program, with the routes", "No job runs it."],
  ] as const) {
    ofObject(verb, description)
      .option("--depth <number>", "go no further than this", wholeNumber)
      .action(
        action<Flags & { depth?: number }>(async ({ call, options, print }, application, name) => {
          const impact = await call(`xref.${verb}`, { application, name, ...options });
          print(impact.items, () => describeRoutes(impact, empty));
        }),
      );
  }

  inStatus("updaters <app> <name>", "list who changes a DDM, table, data set, or a field written FILE.FIELD")
    .option("--all", "also who only reads it")
    .addHelpText("after", examples("xref updaters ORDERS CUSTOMER"))
    .action(
      action<Flags & { all?: boolean }>(
        async ({ call, options: { status, all }, print }, application, name) => {
          const { items } = await call("xref.dataUsers", { application, name, status, updates: !all });
          print(items, () => table(items, referenceColumns, `Nothing ${all ? "uses" : "changes"} it.`));
        },
      ),
    );

  for (const [list, description, describe] of [
    ["missing", "list what is referred to and is not there", describeMissing],
    ["unused", "list the objects that nothing refers to", describeUnused],
  ] as const) {
    inStatus(`${list} <app>`, description).action(
      action<Flags>(async ({ call, options, print }, application) => {
        const health = await call("xref.health", { application, ...options });
        print(health[list], () => describe(health));
      }),
    );
  }

  inStatus("health <app>", "list what is missing, stale, unused, dynamic or unreadable").action(
    action<Flags>(async ({ call, options, print }, application) => {
      print(await call("xref.health", { application, ...options }), (health) =>
        sections(
          describeMissing(health),
          table(
            health.stale,
            {
              STALE: (o) => o.name,
              TYPE: (o) => o.type,
              "BUILT WITH": (o) =>
                o.subordinates.map(({ name, bound, held }) => `${name} ${bound} (now ${held})`).join(", "),
            },
            "Nothing is stale.",
          ),
          describeUnused(health),
          table(
            health.dynamic,
            {
              "DYNAMIC CALL IN": (d) => d.name,
              LINE: (d) => d.line,
              HOW: (d) => d.method,
              TARGET: (d) => d.variable,
            },
            "No call is dynamic.",
          ),
          table(
            health.diagnostics,
            { UNREADABLE: (d) => d.name, LINE: (d) => d.line, CAUSE: (d) => d.message },
            "Every source was read to its end.",
          ),
        ),
      );
    }),
  );
}
