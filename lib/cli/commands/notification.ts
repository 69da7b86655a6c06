import type { Command } from "commander";
import { notifies, sendNotices } from "@/lib/admin/notifications/send-notices";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { localAction } from "@/lib/cli/sessions/action";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";

export function addNotificationCommands(program: Command): void {
  const notification = groupOf(program, "notification");

  notification
    .command("send")
    .description("send what is due, as a server would; fails if any of it does not get through")
    .action(
      localAction(async ({ runtime, print }) => {
        if (!notifies(runtime.config))
          throw new Refusal(
            "conflict",
            "no-notification-channel",
            'There is nowhere to send to. Add "mail" or "webhooks" to config.json.',
          );
        const counts = await sendNotices(runtime);
        if (!counts)
          throw new Refusal(
            "conflict",
            "already-sending",
            "Another process is sending just now, and will see to it.",
          );
        print(counts, ({ sent }) => `Sent ${counted(sent, "notification")}.`);
        const left = counts.waiting + counts.failed;
        if (left > 0)
          throw new Refusal(
            "unavailable",
            "not-delivered",
            `${counted(left, "notification")} did not get through. "paceline notification list" says why.`,
          );
      }),
    );
}
