import * as z from "zod";
import { findDeployedLink } from "@/lib/estate/applications/deployed-link";
import { betweenRuns } from "@/lib/estate/objects/between-runs";
import { driftedFile, findDrift } from "@/lib/estate/objects/drift";
import { query } from "@/lib/kernel/operations/operation";
import { applicationName, paging, statusName } from "@/lib/platform/vocabulary/fields";

export const showDrift = query({
  name: "link.drift",
  summary: "The files of a test or production location that are not what Paceline put there.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({ application: applicationName, status: statusName, ...paging }),
  output: z.object({ total: z.number(), items: z.array(driftedFile) }),
  async run({ tx }, { offset, limit, ...input }) {
    const { link } = await findDeployedLink(tx, input);
    const { drift } = await betweenRuns(tx, link, () => findDrift(tx, link));
    return { total: drift.length, items: drift.slice(offset, offset + (limit ?? drift.length)) };
  },
});
