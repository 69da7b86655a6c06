import { eq } from "drizzle-orm";
import { requests } from "@/db/maintenance";
import type { Route } from "@/lib/estate/applications/find";
import type { Database } from "@/lib/platform/runtime/database";
import { routeFacts } from "./event-facts";
import { isExitOn, passExit } from "@/lib/platform/exit-runner/exit-scope";

/** The name that a new event gets, if it is not to be the application's next. */
export async function passEventName(route: Route, given: string | undefined): Promise<string | undefined> {
  return (await passExit("eventName", { ...routeFacts(route), name: given ?? null }, given)).name ?? given;
}

/** The request that an event gets. */
export async function passEventRequest(
  db: Database,
  route: Route,
  given: string | null,
): Promise<string | null> {
  if (!isExitOn("eventRequest")) return given;
  const [request] = await db
    .select()
    .from(requests)
    .where(eq(requests.name, given ?? ""));
  return (
    (
      await passExit("eventRequest", {
        ...routeFacts(route),
        request: given,
        ticket: request?.ticket || null,
      })
    ).request ?? given
  );
}
