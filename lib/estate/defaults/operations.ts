import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { groups } from "@/db/access";
import { siteDefaults } from "@/db/administration";
import { requireUsersOrGroups } from "@/lib/kernel/access/principals";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import { modified, requireRevision, revision } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";
import { defaultsShape, loadDefaults } from "./defaults";
import { describeDefaults } from "./print-defaults";

const { shape } = defaultsShape;
const part = defaultsShape.keyof();
const defaultsView = defaultsShape.extend({ revisions: z.record(part, z.number()) });

export const defaultsOperations = [
  query({
    name: "defaults.show",
    summary: "What new applications, paths, jobs and requests start with, and the description skeletons.",
    right: "sign-in",
    access: { kind: "none" },
    input: z.object({}),
    output: defaultsView,
    command: {
      words: "defaults show",
      print: describeDefaults,
    },
    run: ({ tx }) => loadDefaults(tx),
  }),
  operation({
    name: "defaults.set",
    summary: "Change defaults. They hold for what is added afterwards, and change nothing that is there.",
    right: "administer",
    access: { kind: "none", targets: noTargets },
    input: z.strictObject({
      system: shape.system
        .partial()
        .optional()
        .describe("For the installation, and for new jobs and requests."),
      applications: shape.applications.partial().optional().describe("For new applications."),
      testPaths: shape.testPaths.partial().optional().describe("For new paths to a test status."),
      productionPaths: shape.productionPaths
        .partial()
        .optional()
        .describe("For new paths to a production status."),
      skeletons: shape.skeletons
        .partial()
        .optional()
        .describe("The texts that descriptions and jobs start with."),
      revision: revision.describe("The revision that the caller last saw, of the part that is given."),
    }),
    output: defaultsView,
    async run({ tx, user, audit }, input) {
      const given = part.options.filter((name) => input[name]);
      if (given.length === 0)
        throw new Refusal("invalid", "nothing-to-change", `Name what to change: ${part.options.join(", ")}.`);
      for (const { authorizers = [], emergencyGroup } of [
        input.testPaths ?? {},
        input.productionPaths ?? {},
      ]) {
        await requireUsersOrGroups(tx, authorizers);
        if (emergencyGroup && !(await tx.$count(groups, eq(groups.name, emergencyGroup))))
          throw new Refusal(
            "not-found",
            "no-user-group",
            `There is no group ${emergencyGroup}. Add it first.`,
            "emergencyGroup",
          );
      }
      // There may be no row to lock.
      await tx.execute(sql`lock table site_defaults in share row exclusive mode`);
      const before = await loadDefaults(tx);
      for (const name of given) {
        const held = { revision: before.revisions[name] };
        requireRevision("This part of the defaults", held, input.revision);
        const changes = Object.fromEntries(
          Object.entries(input[name] ?? {}).filter(([, value]) => value !== undefined),
        );
        const row = { value: { ...before[name], ...changes }, ...modified(held, user) };
        await tx
          .insert(siteDefaults)
          .values({ part: name, addedBy: user.name, ...row })
          .onConflictDoUpdate({ target: siteDefaults.part, set: row });
        audit({ action: "defaults.set", subject: name, details: changes });
      }
      return loadDefaults(tx);
    },
  }),
] as const;
