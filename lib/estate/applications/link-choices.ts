import * as z from "zod";
import { query } from "@/lib/kernel/operations/operation";
import { tableNames } from "./find-translation-table";

export const listLinkChoices = query({
  name: "link.choices",
  summary: "The repositories and commands that the operator has listed, and the file translation tables.",
  right: "administer",
  access: { kind: "links", needs: "modify" },
  forPages: true,
  input: z.object({}),
  output: z.object({
    repositories: z.array(z.string()),
    commands: z.array(z.string()),
    translationTables: z.array(z.string()),
  }),
  run: async ({ tx, config }) => ({
    repositories: config.repositories,
    commands: Object.keys(config.linkCommands),
    translationTables: await tableNames(tx),
  }),
});
