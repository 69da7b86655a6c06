/** The views of `event.list`, with what each says when it is empty. */
export const eventViews = {
  "to-approve": { title: "Waiting for my approval", empty: "Nothing is waiting for you." },
  mine: { title: "My events", empty: "You have no open event. Start one from an application's pipeline." },
  active: { title: "Running and failed", empty: "Nothing is running, and nothing has failed." },
  scheduled: { title: "Scheduled", empty: "Nothing waits for a time." },
  "to-review": { title: "Emergency releases to review", empty: "Every emergency release has been reviewed." },
  released: { title: "Recent releases", empty: "Events appear here once they have run." },
} as const;

export type EventView = keyof typeof eventViews;
