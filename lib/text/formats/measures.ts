/** What the dashboard shows. A duration is a median in seconds, and any other measure a number of events. */
export const measures = {
  releases: {
    title: "Releases to production",
    isDuration: false,
    meaning: "Events that completed there, even if undone later",
  },
  testReleases: {
    title: "Releases to test",
    isDuration: false,
    meaning: "Events that completed there, even if undone later",
  },
  leadTime: {
    title: "Lead time to production",
    isDuration: true,
    meaning: "Median, from a release's oldest change",
  },
  approvalWait: {
    title: "Waiting for approval",
    isDuration: true,
    meaning: "Median, from the plan to its last approval",
  },
  failures: {
    title: "Failures",
    isDuration: false,
    meaning: "Events that stopped on an error, even if mended later",
  },
  undos: { title: "Undos", isDuration: false, meaning: "Events that were undone" },
  waivers: { title: "Waivers", isDuration: false, meaning: "Events with a waived finding" },
  emergencies: {
    title: "Emergency releases",
    isDuration: false,
    meaning: "Events that started without approval",
  },
} as const;
export type Measure = keyof typeof measures;
export const measureNames = Object.keys(measures) as [Measure, ...Measure[]];

export interface Figure {
  events: number;
  seconds: number | null;
}

function formatDuration(seconds: number): string {
  if (seconds < 59.5) return `${Math.round(seconds)} s`;
  if (seconds < 3570) return `${Math.round(seconds / 60)} min`;
  const hours = seconds / 3600;
  return hours < 48 ? `${Number(hours.toFixed(1))} h` : `${Number((hours / 24).toFixed(1))} d`;
}

export function formatFigure(measure: Measure, { events, seconds }: Figure): string {
  if (!measures[measure].isDuration) return events.toLocaleString("en");
  return seconds === null ? "–" : formatDuration(seconds);
}

export function formatBytes(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4);
  return `${Number((bytes / 1000 ** power).toFixed(1))} ${["bytes", "kB", "MB", "GB", "TB"][power]}`;
}
