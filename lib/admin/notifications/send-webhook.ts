import { createHmac } from "node:crypto";
import { secretIn } from "@/lib/platform/runtime/config-secrets";
import { headline, type Notice, pageOf } from "./notice";
import type { WebhookSettings } from "@/lib/platform/runtime/notification-settings";

const ENCODED = "whsec_";

/** Signed as the Standard Webhooks specification has it, so that its libraries can check it. */
export async function sendWebhook(
  hook: WebhookSettings,
  url: string | undefined,
  id: string,
  notice: Notice,
): Promise<void> {
  const secret = secretIn(hook.secretVariable, "secretVariable");
  const key = secret.startsWith(ENCODED) ? Buffer.from(secret.slice(ENCODED.length), "base64") : secret;
  const { type, timestamp, data } = notice;
  const body = JSON.stringify({
    type,
    timestamp,
    data: { ...data, text: headline(notice), url: pageOf(notice, url) },
  });
  const now = String(Math.floor(Date.now() / 1000));
  const response = await fetch(hook.url, {
    method: "POST",
    headers: {
      "content-type": "application/json",
      "user-agent": "Paceline",
      "webhook-id": id,
      "webhook-timestamp": now,
      "webhook-signature": `v1,${createHmac("sha256", key).update(`${id}.${now}.${body}`).digest("base64")}`,
    },
    body,
    // It would lead to a host that the operator has not listed.
    redirect: "manual",
    signal: AbortSignal.timeout(hook.seconds * 1000),
  });
  await response.body?.cancel();
  if (!response.ok)
    throw Object.assign(new Error(`it answered with the status ${response.status}`), { response });
}
