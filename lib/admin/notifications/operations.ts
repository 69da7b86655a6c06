import { randomUUID } from "node:crypto";
import { and, desc, eq, ilike, or, sql } from "drizzle-orm";
import * as z from "zod";
import { deliveries, subscribers } from "@/db/notifications";
import { findUser } from "@/lib/kernel/access/principals";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import { containing, only } from "@/lib/platform/runtime/database";
import { domainFault, mailAddress } from "@/lib/platform/runtime/notification-settings";
import { paging, search, timeView, userName } from "@/lib/platform/vocabulary/fields";
import { counted } from "@/lib/text/formats/counted";
import { lowerCaseWords } from "@/lib/text/formats/names";
import { topics } from "@/lib/text/formats/notification-topics";
import { facts, sections, shortTime, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import { deliveryState, headline, type Notice } from "./notice";
import { loadSubscribers } from "./subscribers";

const topicList = z.array(z.enum(topics));
const subscriberView = z.object({ name: z.string(), address: z.string().nullable(), topics: topicList });

function describeSubscription({ name, address, topics }: z.output<typeof subscriberView>): string {
  return facts({ User: name, Address: address ?? "none", Topics: topics.join(", ") || "none" });
}

const showSubscription = query({
  name: "notification.show",
  summary: "The caller's mail address and topics, and whether there is a mail server.",
  right: "sign-in",
  access: { kind: "none" },
  input: z.object({}),
  output: subscriberView.extend({ sendsMail: z.boolean() }),
  command: {
    words: "notification show",
    print: describeSubscription,
  },
  run: async ({ tx, user, config }) => ({
    ...only(await loadSubscribers(tx, [user.name])),
    sendsMail: config.mail !== undefined,
  }),
});

const listRecipients = query({
  name: "notification.recipients",
  summary: "The mail server, the webhooks, and each active user's mail address and topics.",
  right: "administer",
  access: { kind: "none" },
  input: z.object({}),
  output: z.object({
    mailHost: z.string().nullable(),
    webhooks: z.array(z.object({ name: z.string(), host: z.string(), topics: topicList })),
    users: z.array(subscriberView),
  }),
  command: {
    words: "notification recipients",
    print: ({ mailHost, webhooks, users }) =>
      sections(
        mailHost ? `Mail goes through ${mailHost}.` : "No mail server.",
        table(users, { USER: (u) => u.name, ADDRESS: (u) => u.address, TOPICS: (u) => u.topics.join() }, ""),
        table(
          webhooks,
          { WEBHOOK: (w) => w.name, HOST: (w) => w.host, TOPICS: (w) => w.topics.join() },
          "No webhooks.",
        ),
      ),
  },
  run: async ({ tx, config }) => ({
    mailHost: config.mail?.host ?? null,
    // The rest of an address may be a secret.
    webhooks: Object.entries(config.webhooks).map(([name, { url, topics }]) => ({
      name,
      host: new URL(url).host,
      topics,
    })),
    users: (await loadSubscribers(tx)).filter(({ active }) => active),
  }),
});

const subscribe = operation({
  name: "notification.set",
  summary: "Set a user's mail address and topics. Only an administrator may set another's.",
  right: "sign-in",
  access: { kind: "none", targets: noTargets },
  input: z.object({
    user: userName,
    address: mailAddress.nullable().optional().describe("Where their mail goes. Null is nowhere."),
    topics: topicList.max(20).optional().describe("What they get mail about."),
  }),
  output: subscriberView,
  command: {
    words: "notification set",
    arguments: { user: "<user>" },
    flags: {
      address: {
        usage: "--address <address>",
        help: 'where their mail goes; "" for nowhere',
        read: (address) => address || null,
      },
      topics: { repeats: false, read: lowerCaseWords },
    },
    examples: ["notification set ANNA --address anna@example.com --topics approval-wanted,failed"],
    print: describeSubscription,
  },
  async run({ tx, user, config, audit }, { user: name, ...change }) {
    if (name !== user.name && !user.rights.includes("administer"))
      throw new Refusal(
        "forbidden",
        "not-yours",
        `${user.name} may change only their own notifications. Ask an administrator.`,
      );
    const fault = change.address && domainFault(config.mail, change.address);
    if (fault) throw new Refusal("invalid", "bad-notification-setting", fault, "address");
    const userId = (await findUser(tx, name)).id;
    const chosen = change.topics && topics.filter((topic) => change.topics?.includes(topic));
    await tx
      .insert(subscribers)
      .values({ userId, address: change.address, topics: chosen ?? [...topics] })
      .onConflictDoUpdate({
        target: subscribers.userId,
        set: { userId, address: change.address, topics: chosen },
      });
    audit({ action: "notification.set", subject: name, details: change });
    return only(await loadSubscribers(tx, [name]));
  },
});

const listDeliveries = query({
  name: "notification.list",
  summary:
    "The notifications of the last 30 days, newest first. The search looks at recipient, event and application.",
  right: "administer",
  access: { kind: "none" },
  input: z.object({
    state: deliveryState.optional().describe("Only the notifications in this state."),
    search: search.describe("Part of a recipient, an event or an application."),
    ...paging,
  }),
  output: z.object({
    total: z.number(),
    items: z.array(
      z.object({
        id: z.number(),
        addedAt: timeView,
        channel: z.string(),
        recipient: z.string(),
        text: z.string(),
        state: deliveryState,
        attempts: z.number(),
        nextAt: timeView.nullable(),
        failure: z.string().nullable(),
      }),
    ),
  }),
  command: {
    words: "notification list",
    arguments: { search: "[search]" },
    flags: { state: { choices: false }, limit: "--limit <number>" },
    json: ({ items }) => items,
    print: ({ items }) =>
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
  },
  async run({ tx }, { state, search, offset, limit }) {
    const searched = [sql`recipient`, sql`notice #>> '{data,event}'`, sql`notice #>> '{data,application}'`];
    const where = and(
      state && eq(deliveries.state, state),
      search ? or(...searched.map((text) => ilike(text, containing(search)))) : undefined,
    );
    const page = tx.select().from(deliveries).where(where).orderBy(desc(deliveries.id)).offset(offset);
    const found = await (limit === undefined ? page : page.limit(limit));
    return {
      total: await tx.$count(deliveries, where),
      items: found.map((each) => ({ ...each, text: headline(each.notice) })),
    };
  },
});

const sendTest = operation({
  name: "notification.test",
  summary: "Queue a test for the caller's mail address and for each webhook.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({}),
  output: z.object({ recipients: z.array(z.string()) }),
  command: {
    words: "notification test",
    print: ({ recipients }) => `A test for ${recipients.join(", ")} is queued.`,
  },
  async run({ tx, user, config, audit }) {
    const { address } = only(await loadSubscribers(tx, [user.name]));
    const all = [
      ...(config.mail && address ? [{ channel: "mail" as const, recipient: user.name }] : []),
      ...Object.keys(config.webhooks).map((recipient) => ({ channel: "webhook" as const, recipient })),
    ];
    if (all.length === 0)
      throw new Refusal(
        "conflict",
        "no-notification-channel",
        config.mail
          ? `${user.name} has no mail address. Set one first.`
          : 'There is nowhere to send it. The operator can add "mail" or "webhooks" to config.json.',
      );
    const notice: Notice = { type: "test", timestamp: new Date().toISOString(), data: { user: user.name } };
    await tx.insert(deliveries).values(all.map((each) => ({ ...each, notice, about: randomUUID() })));
    const recipients = all.map(({ recipient }) => recipient);
    audit({ action: "notification.tested", subject: user.name, details: { recipients } });
    return { recipients };
  },
});

const retry = operation({
  name: "notification.retry",
  summary: "Have every notification that has not got through tried again now.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({}),
  output: z.object({ count: z.number() }),
  command: {
    words: "notification retry",
    print: ({ count }) => `${counted(count, "notification")} will be tried again.`,
  },
  async run({ tx, audit }) {
    const { length: count } = await tx
      .update(deliveries)
      .set({ state: "waiting", nextAt: null })
      .where(or(eq(deliveries.state, "waiting"), eq(deliveries.state, "failed")))
      .returning({ id: deliveries.id });
    audit({ action: "notification.retried", subject: "notifications", details: { count } });
    return { count };
  },
});

export const notificationOperations = [
  showSubscription,
  listRecipients,
  subscribe,
  listDeliveries,
  sendTest,
  retry,
] as const;
