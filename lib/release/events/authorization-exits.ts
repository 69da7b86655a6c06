import { isDeepStrictEqual } from "node:util";
import { type Event, report, updateEvent } from "@/lib/estate/event-records/event";
import { chosenOptions, mergeOptions, someOptions } from "@/lib/platform/vocabulary/event-options";
import { discardPlan } from "@/lib/release/plan/make-plan";
import { optionsFault } from "@/lib/estate/routes/route-rules";
import { scheduleInput, toSchedule } from "@/lib/estate/event-records/schedule";
import { refuseIf } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import { describeExit } from "@/lib/platform/exit-runner/catalog";
import { eventFacts, plannedFacts } from "@/lib/kernel/exits/event-facts";
import { isExitOn, passExit } from "@/lib/platform/exit-runner/exit-scope";
import { exitFault } from "@/lib/platform/exit-runner/run-exit";

/** Exits 30 and 38. What they change is the site's doing, so it makes no editor of the approver. Answers whether options changed. */
export async function passAuthorizationExits(
  tx: Database,
  event: Event,
  when: "before" | "after",
): Promise<boolean> {
  let changed = false;
  for (const exit of ["authorization", "extendedAuthorization"] as const) {
    if (!isExitOn(exit)) continue;
    const objects = (await plannedFacts(tx, event)).map(({ object }) => object);
    const answer = await passExit(
      exit,
      { event: eventFacts(event), when, options: event.options, schedule: event.schedule, objects },
      event.name,
    );
    if (when === "after") continue;
    const given = someOptions.safeParse(answer.options ?? {});
    const time = scheduleInput.optional().safeParse(answer.schedule);
    if (!given.success || !time.success)
      throw exitFault(
        exit,
        `gave an answer that it may not: ${(given.error ?? time.error)?.issues[0]?.message}`,
      );
    if (time.data) await updateEvent(tx, event, { schedule: toSchedule(time.data) });
    const options = mergeOptions(event.options, given.data);
    if (isDeepStrictEqual(options, event.options)) continue;
    refuseIf(optionsFault(event, options));
    await updateEvent(tx, event, { options: chosenOptions(options) });
    await discardPlan(tx, event);
    await report(tx, event, "info", `${describeExit(exit)} set the options ${JSON.stringify(given.data)}.`);
    changed = true;
  }
  return changed;
}
