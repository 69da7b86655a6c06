import { threadTasks } from "@/lib/platform/contents/threads";
import { deckRunner } from "@/lib/release/jobs/deck-runner";
import { eventChecks } from "@/lib/release/plan/check";
import { eventKinds } from "@/lib/release/plan/event-kind";

/** Hands the lower rooms what they may not import. Every process calls this once, before any work. */
export function wire(): void {
  threadTasks.fill(async () => (await import("./file-worker")).tasks);
  eventKinds.fill(async () => (await import("@/lib/release/kinds/kinds")).kinds);
  eventChecks.fill(async () => (await import("./checks")).checks);
  deckRunner.fill(async () => (await import("./deck-step")).runDeckStep);
}
