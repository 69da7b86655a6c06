export const topics = ["approval-wanted", "completed", "failed", "drift"] as const;
export type Topic = (typeof topics)[number];

export const topicLabels: Record<Topic, string> = {
  "approval-wanted": "An event waits for my approval",
  completed: "An event of mine is completed",
  failed: "An event of mine has failed",
  drift: "A check has found drift",
};
