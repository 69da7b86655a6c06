import { Histogram, Registry } from "prom-client";

/** What this process has counted since its start. */
export const processMetrics = new Registry();

/** It has no label for the path, which holds names and has no end of values. */
export const requestSeconds = new Histogram({
  name: "paceline_http_request_duration_seconds",
  help: "How long requests took.",
  labelNames: ["kind", "status"],
  buckets: [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10],
  registers: [processMetrics],
});
