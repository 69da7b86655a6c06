import type { Command } from "commander";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { action, repeated } from "@/lib/cli/sessions/action";
import { facts, purged, saved, sections, table } from "@/lib/cli/terminal/output";

interface ApplicationFlags extends DescriptionFlags {
  title?: string;

  prefix?: string;
  level?: string;
  step?: string[];
  predict?: string;
  requiresRequest?: boolean;
}

export function addApplicationCommands(program: Command): void {
  const application = program
    .command("application")
    .description("the sets of objects that are released together");

  application
    .command("list")
    .description("list applications")
    .action(
      action(async ({ call, print }) => {
        print(await call("application.list", {}), (all) =>
          table(
            all,
            {
              APPLICATION: (a) => a.name,
              OBJECTS: (a) => a.objects,
              "OPEN EVENTS": (a) => a.openEvents,
              TITLE: (a) => a.title,
            },
            'No applications. Start with "paceline import" or "paceline sample".',
          ),
        );
      }),
    );

  application
    .command("show <app>")
    .description("show an application's statuses and paths")
    .option("--at <time>", "as of this moment")
    .action(
      action<{ at?: string }>(async ({ call, options, print }, name) => {
        print(await call("application.show", { application: name, ...options }), (shown) =>
          sections(
            facts({
              Application: shown.name,
              Title: shown.title,
              Description: shown.description,
              Keywords: shown.keywords.join(", "),
              "Step applications": shown.stepApplications.join(", "),
              "Predict application": shown.predictApplication,
              Requests: shown.requiresRequest ? "each event needs one" : null,
              "Locked by": shown.lockedBy,
            }),
            table(
              shown.statuses,
              {
                STATUS: (s) => s.name,
                OBJECTS: (s) => s.objects,
                "LAST EVENT": (s) => s.lastEvent?.name,
                LOCATION: (s) => s.link?.shownAs,
              },
              "",
            ),
            table(
              shown.paths,
              {
                FROM: (p) => p.from,
                TO: (p) => p.to,
                APPROVALS: (p) => `${p.approvals}${p.separateAuthority ? ", separate" : ""}`,
                AUTHORIZERS: (p) => p.authorizers.join(", "),
              },
              "It has no paths.",
            ),
          ),
        );
      }),
    );

  for (const verb of ["add", "modify"] as const) {
    withDescription(application.command(`${verb} <app>`))
      .description(verb === "add" ? "add an empty application" : "change an application")
      .option("--title <text>", "up to 60 characters")

      .option("--prefix <text>", "up to 3 characters that start generated event names")
      .option("--level <text>", "up to 10 characters")
      .option("--step <app>", "a step application; repeat it for each, in search order", repeated)
      .option("--predict <app>", "the application that holds its DDMs")
      .option("--requires-request", "each of its events needs a maintenance request")
      .option("--no-requires-request", "a request is optional")
      .action(
        action<ApplicationFlags>(
          async ({ call, options: { step, predict, keyword, ...fields }, print }, name) => {
            const result = await call(`application.${verb}`, {
              application: name,
              stepApplications: step,
              predictApplication: predict,
              keywords: keyword,
              ...fields,
            });
            print(result, saved);
          },
        ),
      );
  }

  for (const [verb, description] of [
    ["copy", "add an application with another's settings, links and paths, and no objects"],
    ["rename", "give an application another name"],
  ] as const) {
    application
      .command(`${verb} <app> <new-name>`)
      .description(description)
      .action(
        action(async ({ call, print }, name, to) =>
          print(await call(`application.${verb}`, { application: name, to }), saved),
        ),
      );
  }

  application
    .command("purge <app>")
    .description(
      "delete an application with its versions and events, once nothing of it is in test or production",
    )
    .requiredOption("--confirm <app>", "its name once more, since this cannot be undone")
    .action(
      action<{ confirm: string }>(async ({ call, options, print }, name) =>
        print(await call("application.purge", { application: name, ...options }), purged),
      ),
    );
}
