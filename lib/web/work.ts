import { startWorker } from "@/lib/assembly/wiring/worker";
import { refreshScans } from "@/lib/estate/objects/scan-store";
import { loadConfig } from "@/lib/platform/runtime/config";
import { log } from "@/lib/platform/runtime/log";
import { openRuntime } from "@/lib/platform/runtime/runtime";
import { stopSignal } from "@/lib/platform/runtime/stop-signal";
import { startLogging } from "./monitoring";

/** The server's worker without its pages. When it is told to stop, it lets a running event finish. */
export async function work(): Promise<void> {
  const stopAsked = stopSignal();
  const runtime = await openRuntime(loadConfig());
  try {
    startLogging(runtime.config);
    await refreshScans(runtime.db);
    const worker = await startWorker(runtime);
    console.log("The worker is running.");
    await stopAsked;
    log("Stopping.");
    await worker.stop();
  } finally {
    await runtime.close();
  }
}
