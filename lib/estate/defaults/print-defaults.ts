import { facts } from "@/lib/text/formats/printing";

const parts = ["system", "applications", "testPaths", "productionPaths"] as const;

/** Each default by its full name, such as system.title. */
export function settingsOf(defaults: Record<(typeof parts)[number], object>): Map<string, unknown> {
  return new Map(
    parts.flatMap((part) =>
      Object.entries(defaults[part]).map(([name, value]) => [`${part}.${name}`, value]),
    ),
  );
}

export function describeDefaults(defaults: Parameters<typeof settingsOf>[0]): string {
  return facts(
    Object.fromEntries(
      Array.from(settingsOf(defaults), ([name, value]) => [name, String(value ?? "") || "-"]),
    ),
  );
}
