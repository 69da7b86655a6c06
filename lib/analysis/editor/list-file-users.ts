import * as z from "zod";
import { findApplication } from "@/lib/estate/applications/find";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { UserFinder } from "@/lib/analysis/xref/find-users";
import { byObjectAndLine, referenceView, viewReference } from "@/lib/analysis/xref/reference-view";
import { overlayFiles } from "./overlay-files";
import { fileAddress, openPlace } from "./workspace-file";

const MOST_LISTED = 200;

export const listFileUsers = query({
  name: "editor.users",
  summary:
    "Who uses an object, with a workspace's files as they are saved now. The field `owner` names a step application that has it.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  forPages: true,
  input: fileAddress.extend({
    owner: entityName.optional().describe("The step application that has the object."),
  }),
  /** A user without a version is a file of the workspace. */
  output: z.object({ total: z.number(), items: z.array(referenceView) }),
  async run({ tx }, input) {
    const place = await openPlace(tx, input);
    const finder = new UserFinder(tx, place.status);
    overlayFiles(tx, (await finder.linkerFor(place.application)).scope.own, place);
    const owner = await findApplication(tx, input.owner ?? input.application);
    const named = await (
      await finder.linkerFor(owner)
    ).scope.own.named([{ name: input.name, types: [input.type] }]);
    const usages = await finder.usersOf(
      owner,
      named.filter((member) => objectKey(member) === objectKey(input)),
    );
    const all = usages.map(({ user, reference, target }) =>
      viewReference(target, reference, user, "resolved"),
    );
    return { total: all.length, items: all.sort(byObjectAndLine).slice(0, MOST_LISTED) };
  },
});
