import { eq } from "drizzle-orm";
import * as z from "zod";
import { commandPlans } from "@/db/selections";
import { noTargets } from "@/lib/kernel/operations/access";
import { type ChangeContext, operation, query, type ReadContext } from "@/lib/kernel/operations/operation";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import { text } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";
import { readPlanned } from "./grammar";

// Predict's workplan: the commands that a user has put aside to run later. PAC's workplans are selections.

const MOST_COMMANDS = 5000;
const plan = z.object({ commands: z.array(z.string()) });
type Plan = z.output<typeof plan>;

async function loadPlan({ tx, user }: ReadContext): Promise<Plan> {
  const [row] = await tx.select().from(commandPlans).where(eq(commandPlans.userId, user.id));
  return { commands: row?.commands ?? [] };
}

async function changePlan(context: ChangeContext, change: (commands: string[]) => string[]): Promise<Plan> {
  const { tx, user, audit } = context;
  await lockUntilCommit(tx, "plans");
  const value = { commands: change((await loadPlan(context)).commands) };
  if (value.commands.length > MOST_COMMANDS)
    throw new Refusal(
      "invalid",
      "workplan-full",
      `A workplan holds ${MOST_COMMANDS} commands. Run some with NEXT, or use PLAN PURGE.`,
    );
  await tx
    .insert(commandPlans)
    .values({ userId: user.id, ...value })
    .onConflictDoUpdate({ target: commandPlans.userId, set: value });
  audit({
    action: "workplan.commands-modified",
    subject: user.name,
    details: { commands: value.commands.length },
  });
  return value;
}

export const planOperations = [
  query({
    name: "workplan.commands",
    summary: "The commands of Predict that the caller has put in their workplan.",
    right: "sign-in",
    access: { kind: "none" },
    input: z.object({}),
    output: plan,
    run: loadPlan,
  }),
  operation({
    name: "workplan.addCommands",
    summary: "Put commands of Predict at the end of the caller's workplan. None is run.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: z.object({
      commands: z
        .array(text(1000).trim().min(1))
        .max(MOST_COMMANDS)
        .describe("The commands, each as it would be typed."),
    }),
    output: plan,
    run(context, { commands }) {
      commands.forEach(readPlanned);
      return changePlan(context, (before) => [...before, ...commands]);
    },
  }),
  operation({
    name: "workplan.purgeCommands",
    summary: "Take a command out of the caller's workplan, or without a number all of them.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: z.object({
      number: z.int().min(1).optional().describe("The command's place in the plan, from 1."),
      command: text(1000)
        .optional()
        .describe("What the caller saw there, in case the plan has changed meanwhile."),
    }),
    output: plan,
    run: (context, { number, command }) =>
      changePlan(context, (before) => {
        if (number === undefined) return [];
        if (number > before.length || (command ?? before[number - 1]) !== before[number - 1])
          throw new Refusal(
            "not-found",
            "no-workplan-command",
            `The workplan has no such command ${number}. PLAN shows it as it is now.`,
            "number",
          );
        return before.filter((_, at) => at !== number - 1);
      }),
  }),
] as const;
