import * as z from "zod";
import { query } from "@/lib/kernel/operations/operation";

export const listHosts = query({
  name: "host.list",
  summary: "The z/OS hosts that the operator has listed.",
  right: "sign-in",
  access: { kind: "jobs", needs: "list" },
  forPages: true,
  input: z.object({}),
  output: z.array(z.object({ name: z.string(), codePage: z.string(), dataSets: z.array(z.string()) })),
  run: async ({ config }) => Object.entries(config.hosts).map(([name, host]) => ({ ...host, name })),
});
