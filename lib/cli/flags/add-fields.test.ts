import { Command } from "commander";
import { expect, test } from "vitest";
import * as z from "zod";
import { paging, revision } from "@/lib/platform/vocabulary/fields";
import { addFields } from "./add-fields";

const input = z.object({
  parcel: z.string().describe("The parcel's name."),
  contents: z.array(z.string()).optional().describe("What is in it."),
  reason: z.string().describe("Why it is sent."),
  maxDays: z.int().default(3).describe("How long it may take."),
  route: z.enum(["air", "sea"]).nullable().optional().describe("How it travels. Null is any way."),
  recipients: z.array(z.string()).optional().describe("Who gets it."),
  insured: z.boolean().optional().describe("It is insured."),
  tracked: z.boolean().default(true).describe("It is tracked."),
  urgent: z.boolean().describe("It goes first."),
  secret: z.string().optional().describe("Only for the API."),
  revision,
  ...paging,
});

function newCommand() {
  const command = new Command("send").exitOverride().configureOutput({ writeErr() {} });
  const declared = {
    arguments: { parcel: "<name>", contents: "[things...]" },
    flags: { recipients: "--to <user>", insured: { negatable: true }, secret: false },
    preset: { urgent: true },
  };
  return { command, inputFrom: addFields(command, { name: "parcel.send", input }, declared) };
}

async function inputOf(line) {
  const { command, inputFrom } = newCommand();
  await command.parseAsync(line.split(" "), { from: "user" });
  return inputFrom(command.args, command.opts());
}

test.each([
  ["P1 --reason R", {}],
  ["P1 TEA CUPS --reason R", { contents: ["TEA", "CUPS"] }],
  ["P1 --reason R --max-days 9 --route sea", { maxDays: 9, route: "sea" }],
  ["P1 --reason R --to ANNA --to BEN", { recipients: ["ANNA", "BEN"] }],
  ["P1 --reason R --insured", { insured: true }],
  ["P1 --reason R --no-insured --no-tracked", { insured: false, tracked: false }],
])("a declared command makes its operation's input from %s", async (line, more) => {
  expect(await inputOf(line)).toEqual({
    parcel: "P1",
    reason: "R",
    tracked: true,
    urgent: true,
    ...more,
  });
});

test.each([
  ["P1", "missingMandatoryOptionValue"],
  ["P1 --reason R --route rail", "invalidArgument"],
  ["P1 --reason R --max-days soon", "invalidArgument"],
  ["P1 --reason R --secret S", "unknownOption"],
  ["P1 --reason R --urgent", "unknownOption"],
  ["P1 --reason R --limit 1", "unknownOption"],
])("it refuses %s", async (line, code) => {
  await expect(inputOf(line)).rejects.toMatchObject({ code: `commander.${code}` });
});

test("its help comes from the descriptions", () => {
  const help = newCommand().command.helpInformation().replace(/\s+/g, " ");
  expect(help).toContain("Arguments: name the parcel's name");
  expect(help).toContain("--max-days <number> how long it may take (default: 3)");
  expect(help).toContain('--route <route> how it travels (choices: "air", "sea")');
  expect(help).toContain("--to <user> who gets it (may be repeated)");
});
