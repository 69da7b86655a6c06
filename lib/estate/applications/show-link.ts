import * as z from "zod";
import { query } from "@/lib/kernel/operations/operation";
import { applicationName, statusName } from "@/lib/platform/vocabulary/fields";
import { findApplication, findLink, findStatus } from "./find";
import { describeLink, linkView, viewLink } from "./link-view";

export const showLink = query({
  name: "link.show",
  summary: "Where an application's objects are in a status.",
  right: "sign-in",
  access: { kind: "links", needs: "read" },
  input: z.object({ application: applicationName, status: statusName }),
  output: linkView,
  command: {
    words: "link show",
    arguments: { application: "<app>", status: "<status>" },
    examples: ["link show ORDERS DEVELOPMENT"],
    print: describeLink,
  },
  async run({ tx }, input) {
    const application = await findApplication(tx, input.application);
    const status = await findStatus(tx, input.status);
    return viewLink(tx, application, status, await findLink(tx, application, status));
  },
});
