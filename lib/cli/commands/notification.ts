import type { Command } from "commander";
import type { DeliveryState } from "@/lib/admin/notifications/notice";
import { notifies, sendNotices } from "@/lib/admin/notifications/send-notices";
import { action, examples, localAction, wholeNumber } from "@/lib/cli/sessions/action";
import { facts, sections, shortTime, table } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";
import { type Topic, topics } from "@/lib/text/formats/notification-topics";
import { Refusal } from "@/lib/text/refusal";

function subscription({
  name,
  address,
  topics,
}: {
  name: string;
  address: string | null;
  topics: Topic[];
}): string {
  return facts({ User: name, Address: address ?? "none", Topics: topics.join(", ") || "none" });
}

export function addNotificationCommands(program: Command): void {
  const notification = program.command("notification").description("mail and webhooks");
  notification
    .command("show")
    .description("show your own mail address and topics")
    .action(action(async ({ call, print }) => print(await call("notification.show", {}), subscription)));

  notification
    .command("set <user>")
    .description("set a user's mail address and topics")
    .option("--address <address>", 'where their mail goes; "" for nowhere')
    .option("--topics <topics>", `any of ${topics.join(",")}`)
    .addHelpText(
      "after",
      examples("notification set ANNA --address anna@example.com --topics approval-wanted,failed"),
    )
    .action(
      action<{ address?: string; topics?: string }>(async ({ call, options, print }, user) => {
        const chosen = options.topics
          ?.toLowerCase()
          .split(/[\s,]+/)
          .filter(Boolean) as Topic[] | undefined;
        const address = options.address === "" ? null : options.address;
        print(await call("notification.set", { user, address, topics: chosen }), subscription);
      }),
    );

  notification
    .command("recipients")
    .description("list the mail server, the webhooks and the users' addresses")
    .action(
      action(async ({ call, print }) =>
        print(await call("notification.recipients", {}), ({ mailHost, webhooks, users }) =>
          sections(
            mailHost ? `Mail goes through ${mailHost}.` : "No mail server.",
            table(
              users,
              { USER: (u) => u.name, ADDRESS: (u) => u.address, TOPICS: (u) => u.topics.join() },
              "",
            ),
            table(
              webhooks,
              { WEBHOOK: (w) => w.name, HOST: (w) => w.host, TOPICS: (w) => w.topics.join() },
              "No webhooks.",
            ),
          ),
        ),
      ),
    );

  notification
    .command("list [search]")
    .description("list the notifications of the last 30 days")
    .option("--state <state>", "waiting, sent, failed or dropped")
    .option("--limit <number>", "this many at most", wholeNumber)
    .action(
      action<{ state?: DeliveryState; limit?: number }>(async ({ call, options, print }, search) => {
        const { items } = await call("notification.list", { ...options, search });
        print(items, () =>
          table(
            items,
            {
              AT: (n) => shortTime(n.addedAt),
              BY: (n) => n.channel,
              TO: (n) => n.recipient,
              STATE: (n) => n.state,
              TEXT: (n) => n.text,
              WHY: (n) => n.failure,
            },
            "No notifications.",
          ),
        );
      }),
    );

  notification
    .command("test")
    .description("queue a test for your own address and for each webhook")
    .action(
      action(async ({ call, print }) =>
        print(
          await call("notification.test", {}),
          ({ recipients }) => `A test for ${recipients.join(", ")} is queued.`,
        ),
      ),
    );

  notification
    .command("retry")
    .description("have all that has not got through tried again now")
    .action(
      action(async ({ call, print }) =>
        print(
          await call("notification.retry", {}),
          ({ count }) => `${counted(count, "notification")} will be tried again.`,
        ),
      ),
    );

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
