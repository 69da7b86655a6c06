import { sql } from "drizzle-orm";
import { operations } from "@/lib/assembly/operations/registry";
import type { Actor } from "@/lib/kernel/access/actor";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { Refusal } from "@/lib/text/refusal";
import { json, problem } from "./answers";
import { identify } from "./asking";
import { answerMetrics } from "./monitoring";
import { openApiDocument } from "./openapi";
import { countRequest } from "./request-rate";
import { pathOf } from "./route";
import { routes } from "./routes";

const byRequest = new Map(
  routes.flatMap((route) =>
    [route.path, route.alias ?? route.path].map((path) => [`${route.method} ${path}`, route]),
  ),
);

/** The caller is checked first, so that a stranger learns nothing of routes or input, and no body of theirs is read. */
export async function answerApi(
  runtime: Runtime,
  request: Request,
  actorOfCookie: () => Promise<Actor>,
): Promise<Response> {
  const { pathname } = new URL(request.url);
  const asked = `${request.method === "HEAD" ? "GET" : request.method} ${pathname}`;
  try {
    if (asked === "GET /api/health") return json(await health(runtime));
    if (asked === "GET /api/metrics") return await answerMetrics(runtime, request);
    if (asked === "GET /api/v1/openapi.json") return json(openApiDocument());
    const asking = await identify(runtime, request, actorOfCookie);
    countRequest(runtime.config, asking.actor);
    const route = byRequest.get(asked);
    if (!route) throw new Refusal("not-found", "no-route", `There is no route ${asked}. ${wayOut(pathname)}`);
    return await route.answer(asking);
  } catch (error) {
    return problem(error);
  }
}

function wayOut(path: string): string {
  const methods = ["GET", "POST"].filter((method) => byRequest.has(`${method} ${path}`));
  if (methods.length > 0) return `That path takes ${methods.join(" or ")}.`;
  return operations.some((operation) => operation.localOnly && pathOf(operation) === path)
    ? "It runs only from the command line on the server."
    : "/api/v1/openapi.json lists those that exist.";
}

async function health({ db }: Runtime): Promise<object> {
  await db.execute(sql`select 1`).catch(() => {
    throw new Refusal("unavailable", "database-unusable", "The database does not answer.");
  });
  return { status: "ready" };
}
