import { purged } from "@/lib/text/formats/printing";
import { eq } from "drizzle-orm";
import * as z from "zod";
import { paths } from "@/db/applications";
import { events } from "@/db/events";
import { findPath, findRoute } from "@/lib/estate/applications/find";
import { pathView, viewPath } from "@/lib/estate/applications/path-view";
import { routeName } from "@/lib/estate/routes/route-kinds";
import { operation } from "@/lib/kernel/operations/operation";
import { applicationName, destinationName, originName } from "@/lib/platform/vocabulary/fields";
import { settleOpenEvents } from "@/lib/release/approvals/approval-rules";

export const purgePath = operation({
  name: "path.purge",
  summary: "Remove a path. Events on it can then be neither approved, run nor undone.",
  right: "administer",
  access: {
    kind: "paths",
    needs: "modify",
    targets: ({ application, from }) => ({ application, status: from }),
  },
  input: z.object({ application: applicationName, from: originName, to: destinationName }),
  output: pathView,
  command: {
    words: "path purge",
    arguments: { application: "<app>", from: "<from>", to: "<to>" },
    print: (gone) => purged({ name: `${gone.from} → ${gone.to}` }),
  },
  async run({ tx, audit }, input) {
    const route = await findRoute(tx, input);
    const path = await findPath(tx, route);
    await tx.delete(paths).where(eq(paths.id, path.id));
    await settleOpenEvents(tx, eq(events.applicationId, route.application.id));
    audit({
      action: "path.purged",
      subject: `${input.application} ${routeName(route)}`,
      application: input.application,
      details: { authorizers: path.authorizers },
    });
    return viewPath(route, path);
  },
});
