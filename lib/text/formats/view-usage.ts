export const viewUsages = ["update", "access", "disallowed"] as const;
export type ViewUsage = (typeof viewUsages)[number];

export const viewUsageLabels: Record<ViewUsage, string> = {
  update: "Update",
  access: "Access only",
  disallowed: "Disallowed",
};
