import { table } from "@/lib/text/formats/printing";
import { sql } from "drizzle-orm";
import * as z from "zod";
import { viewRules } from "@/db/view-security";
import { type Application, findApplication } from "@/lib/estate/applications/find";
import { operation, query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { applicationName, nameSearchText, objectName } from "@/lib/platform/vocabulary/fields";
import { inRange, nameSearch, parseRange } from "@/lib/text/formats/names";
import { type ViewUsage, viewUsages } from "@/lib/text/formats/view-usage";
import { listSome, Refusal } from "@/lib/text/refusal";
import { type KnownView, knownView, loadKnownViews } from "./known-views";
import { DEFAULT_RULE, loadPolicy, type Policy } from "./policy";

const usage = z
  .preprocess(
    (given) => (typeof given === "string" ? given.trim().toLowerCase() : given),
    z.enum(viewUsages, "it is update, access or disallowed"),
  )
  .describe("What the application may do: update, access or disallowed.");
const was = z
  .enum(viewUsages)
  .optional()
  .describe(
    "The usage that the caller last saw. With it, a change made meanwhile is a conflict and is not lost.",
  );

interface Opened {
  application: Application;
  policy: Policy;
  views: KnownView[];
}

async function open(tx: Database, name: string, lock?: "for update"): Promise<Opened> {
  const application = await findApplication(tx, name, lock);
  const policy = await loadPolicy(tx, application.id);
  return { application, policy, views: await loadKnownViews(tx, application, policy) };
}

function choose({ application, views }: Opened, nameOrRange: string): KnownView[] {
  const range = parseRange(nameOrRange);
  const chosen = views.filter(({ name }) => inRange(range, name));
  if (chosen.length > 0) return chosen;
  const known = listSome(views.map(({ name }) => name));
  throw new Refusal(
    "not-found",
    "no-view",
    `${application.name} neither reaches nor uses a DDM ${nameOrRange}. ${known ? `There are: ${known}.` : "Give it a Predict application that has one."}`,
    "view",
  );
}

function requireUnchanged(what: string, now: ViewUsage, seen: ViewUsage | undefined): void {
  if (seen !== undefined && seen !== now)
    throw new Refusal(
      "conflict",
      "edit-conflict",
      `${what} was set to ${now} while you were editing it. Reload it and make your change again.`,
    );
}

/** `version` is registered beside those that were before. */
async function saveRules(
  tx: Database,
  { application, policy }: Opened,
  rules: { name: string; usage: ViewUsage; version?: number }[],
): Promise<void> {
  const values = rules.map(({ name, usage, version }) => ({
    applicationId: application.id,
    name,
    usage,
    registered: [...new Set([...(policy.rules.get(name)?.registered ?? []), ...(version ? [version] : [])])],
  }));
  for (let start = 0; start < values.length; start += 5000)
    await tx
      .insert(viewRules)
      .values(values.slice(start, start + 5000))
      .onConflictDoUpdate({
        target: [viewRules.applicationId, viewRules.name],
        set: { usage: sql`excluded.usage`, registered: sql`excluded.registered` },
      });
}

const listView = z.object({
  application: z.string(),
  default: z.enum(viewUsages),
  views: z.array(knownView),
});

const listViews = query({
  name: "viewSecurity.list",
  summary: "The DDMs that an application reaches or uses, with what it may do with each.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({
    application: applicationName,
    search: nameSearchText,
    registered: z.boolean().default(false).describe("Only the DDMs that are registered to it."),
  }),
  output: listView,
  command: {
    words: "view list",
    arguments: { application: "<application>", search: "[search]" },
    print: (listed) =>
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
  },
  async run({ tx }, input) {
    const { application, policy, views } = await open(tx, input.application);
    const matches = nameSearch(input.search);
    return {
      application: application.name,
      default: policy.usual,
      views: views.filter(
        ({ name, registeredVersions }) =>
          matches(name) && (!input.registered || registeredVersions.length > 0),
      ),
    };
  },
});

const changedViews = z.object({ application: z.string(), views: z.array(z.string()) });

const setViewUsage = operation({
  name: "viewSecurity.set",
  summary:
    "Say whether an application may update a DDM or a range of them, only read it, or not use it. Allowing one registers it.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: z.object({
    application: applicationName,
    view: objectName.describe("A DDM, or a range of them."),
    usage,
    was,
  }),
  output: changedViews,
  command: {
    words: "view set",
    arguments: { application: "<application>", view: "<ddm>", usage: { usage: "<usage>", choices: false } },
    flags: { was: false },
    examples: ["view set ORDERS 'PAY*' access"],
    print: (set, { usage }) =>
      `In ${set.application}, set to ${String(usage).toLowerCase()}: ${listSome(set.views)}.`,
  },
  async run({ tx, audit }, { view, usage, ...input }) {
    const opened = await open(tx, input.application, "for update");
    const chosen = choose(opened, view);
    for (const each of chosen) requireUnchanged(each.name, each.usage, input.was);
    await saveRules(
      tx,
      opened,
      chosen.map(({ name, versions, registeredVersions }) => ({
        name,
        usage,
        version: usage === "disallowed" || registeredVersions.length > 0 ? undefined : versions.at(-1),
      })),
    );
    const application = opened.application.name;
    for (const each of chosen)
      audit({
        action: "view.usage-set",
        subject: each.name,
        application,
        details: { usage, was: each.usage },
      });
    return { application, views: chosen.map(({ name }) => name) };
  },
});

const registerView = operation({
  name: "viewSecurity.register",
  summary:
    "Register a version of a DDM to an application before any object uses it; the latest, unless one is given. It keeps the usage that it has now.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: z.object({
    application: applicationName,
    view: objectName.describe("A DDM, or a range of them."),
    version: z.int32().min(1).optional().describe("This version, in place of the latest."),
  }),
  output: changedViews,
  command: {
    words: "view register",
    arguments: { application: "<application>", view: "<ddm>" },
    flags: { version: { read: Number } },
    print: (done) => `Registered to ${done.application}: ${listSome(done.views)}.`,
  },
  async run({ tx, audit }, input) {
    const opened = await open(tx, input.application, "for update");
    const application = opened.application.name;
    const rules = choose(opened, input.view).flatMap(({ name, usage, versions }) => {
      const version = versions.findLast((number) => number === (input.version ?? number));
      return version ? [{ name, usage, version }] : [];
    });
    if (rules.length === 0)
      throw new Refusal(
        "not-found",
        "no-version",
        `${application} reaches no version ${input.version ?? "at all"} of ${input.view}. Check the list of views, or bring the DDM under control first.`,
        "version",
      );
    await saveRules(tx, opened, rules);
    for (const { name, ...details } of rules)
      audit({ action: "view.registered", subject: name, application, details });
    return { application, views: rules.map(({ name }) => name) };
  },
});

const setViewDefault = operation({
  name: "viewSecurity.setDefault",
  summary: "Set the usage of the DDMs that an application has neither used nor registered yet.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: z.object({ application: applicationName, usage, was }),
  output: listView.omit({ views: true }),
  command: {
    words: "view default",
    arguments: { application: "<application>", usage: { usage: "<usage>", choices: false } },
    flags: { was: false },
    print: (set) => `The default of ${set.application} is ${set.default}.`,
  },
  async run({ tx, audit }, { usage, ...input }) {
    const opened = await open(tx, input.application, "for update");
    const { usual } = opened.policy;
    requireUnchanged("The default", usual, input.was);
    // A DDM keeps the usage under which it was first used.
    const kept = opened.views.filter(({ byDefault, used }) => byDefault && used);
    await saveRules(tx, opened, [...kept, { name: DEFAULT_RULE, usage }]);
    const application = opened.application.name;
    audit({
      action: "view.default-set",
      subject: application,
      application,
      details: { usage, was: usual, kept: kept.map(({ name }) => name) },
    });
    return { application, default: usage };
  },
});

export const viewSecurityOperations = [listViews, setViewUsage, registerView, setViewDefault] as const;
