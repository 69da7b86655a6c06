import { eq } from "drizzle-orm";
import * as z from "zod";
import { links, statuses } from "@/db/applications";
import { findApplication, findStatus, linkIfAny, pathIfAny } from "@/lib/estate/applications/find";
import { setLink } from "@/lib/estate/applications/set-link";
import { usualStatus } from "@/lib/estate/applications/statuses";
import { routeName } from "@/lib/estate/routes/route-kinds";
import { operation } from "@/lib/kernel/operations/operation";
import { applicationName } from "@/lib/platform/vocabulary/fields";
import { savePath } from "@/lib/release/paths/set-path";

export const setUpExchange = operation({
  name: "workFile.setUp",
  summary:
    "Link an application to EXTERNAL, with the usual paths to and from it. Paths that exist stay as they are.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: z.object({ application: applicationName }),
  output: z.object({ application: z.string(), paths: z.array(z.string()) }),
  command: {
    words: "workfile set-up",
    arguments: { application: "<app>" },
    print: ({ paths }) =>
      paths.length > 0 ? `Added the paths ${paths.join(", ")}.` : "It has the usual paths already.",
  },
  async run(context, input) {
    const { tx, user, audit } = context;
    const application = await findApplication(tx, input.application, "for update");
    const external = await usualStatus(tx, audit, user.name, "external");
    const linked = await tx
      .select({ status: statuses, library: links.library })
      .from(links)
      .innerJoin(statuses, eq(statuses.id, links.statusId))
      .where(eq(links.applicationId, application.id))
      .orderBy(statuses.id);
    if (!(await linkIfAny(tx, application, external))) {
      const link = {
        application: application.name,
        status: external.name,
        library: linked.find(({ library }) => library)?.library,
      };
      await setLink.run(context as never, link);
    }

    const ofType = (type: string) => linked.flatMap(({ status }) => (status.type === type ? status : []));
    const control = await findStatus(tx, "CONTROL");
    // What arrives goes the usual way from test, so no path leads from outside straight to production.
    const routes = [
      ...[control, ...ofType("test"), ...ofType("production")].map((from) => ({ from, to: external })),
      ...[ofType("test")[0] ?? control, await findStatus(tx, "RETIRE")].map((to) => ({ from: external, to })),
    ];
    const added: string[] = [];
    for (const { from, to } of routes) {
      if (await pathIfAny(tx, { application, from, to })) continue;
      await savePath(context, {
        application: application.name,
        from: from.name,
        to: to.name,
        authorizers: [user.name],
      });
      added.push(routeName({ from, to }));
    }
    const { name } = application;
    audit({
      action: "application.exchange-set-up",
      subject: name,
      application: name,
      details: { paths: added },
    });
    return { application: name, paths: added };
  },
});
