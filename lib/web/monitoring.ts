import { hash, timingSafeEqual } from "node:crypto";
import type { Server } from "node:http";
import { collectDefaultMetrics } from "prom-client";
import { processMetrics, requestSeconds } from "@/lib/admin/metrics/process-metrics";
import { storedMetrics } from "@/lib/admin/metrics/stored-metrics";
import type { Config } from "@/lib/platform/runtime/config";
import { requireSecrets, secretIn, secretsOf } from "@/lib/platform/runtime/config-secrets";
import { configureLog, log } from "@/lib/platform/runtime/log";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { Refusal } from "@/lib/text/refusal";

export function startLogging(config: Config): void {
  requireSecrets(config);
  const { format = process.stderr.isTTY ? "text" : "json" } = config.log;
  configureLog({ json: format === "json", secrets: secretsOf(config) });
}

export function startMonitoring(server: Server, config: Config): void {
  startLogging(config);
  if (config.metrics) collectDefaultMetrics({ register: processMetrics });
  server.prependListener("request", ({ method, url = "" }, response) => {
    // The query may hold a one-time token, or what somebody searched for.
    const [path = ""] = url.split("?");
    if (path.startsWith("/_next/")) return;
    const end = requestSeconds.startTimer({ kind: path.startsWith("/api/") ? "api" : "page" });
    response.once("close", () => {
      const status = response.statusCode;
      const milliseconds = Math.round(end({ status }) * 1000);
      if (config.log.requests) log("Request", undefined, { method, path, status, milliseconds });
    });
  });
}

/** Its token is the operator's, and opens nothing else. */
export async function answerMetrics({ config, db }: Runtime, request: Request): Promise<Response> {
  const digest = (text: string): Buffer => hash("sha256", text, "buffer");
  const given = /^Bearer +(.*)$/i.exec(request.headers.get("authorization") ?? "")?.[1] ?? "";
  const token = config.metrics && secretIn(config.metrics.tokenVariable, "metrics.tokenVariable");
  if (!token || !timingSafeEqual(digest(given), digest(token)))
    throw new Refusal(
      "unauthenticated",
      "token-missing",
      'Send the token that metrics.tokenVariable in config.json names, as "Authorization: Bearer TOKEN".',
    );
  const parts = [await (await storedMetrics(db)).metrics(), await processMetrics.metrics()];
  return new Response(parts.join("\n"), {
    headers: { "content-type": processMetrics.contentType, "cache-control": "no-store" },
  });
}
