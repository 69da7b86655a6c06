import { sql } from "drizzle-orm";
import { Gauge, Registry } from "prom-client";
import { type Database, rows } from "@/lib/platform/runtime/database";

/** Each query gives a `value`, and the labels as its other columns. */
const gauges: Record<string, { help: string; labels?: string[]; query: string }> = {
  events: {
    help: "Events, by state.",
    labels: ["state"],
    query: "select state, count(*) as value from events group by state",
  },
  events_failed: {
    help: "Events whose last run, release or undo failed.",
    query: "select count(*) as value from events where failure is not null",
  },
  tasks_waiting: {
    help: "Runs, releases and undos that are queued or under way.",
    query: "select count(*) as value from events where task is not null",
  },
  applications_locked: {
    help: "Applications that an event has locked.",
    query: "select count(*) as value from events where locked",
  },
  drifted_files: {
    help: "Files that the last check of a link found drifted.",
    labels: ["application", "status"],
    query: `select a.name as application, s.name as status, drifted as value from drift_checks join links l on l.id = link_id
            join applications a on a.id = l.application_id join statuses s on s.id = l.status_id`,
  },
  notifications: {
    help: "Notifications of the last 30 days.",
    labels: ["channel", "state"],
    query: "select channel, state, count(*) as value from deliveries group by channel, state",
  },
  audit_records: {
    help: "The number of the last audit record. It falls only if the trail is cut off or restored.",
    query: "select coalesce(max(number), 0) as value from audit_records",
  },
  last_backup_timestamp_seconds: {
    help: "When the last backup ended, or 0.",
    query: `select coalesce(extract(epoch from max(at)), 0) as value from audit_records where subject = 'backup' and action = 'backup.made'`,
  },
  database_size_bytes: {
    help: "The size of the database.",
    query: "select pg_database_size(current_database()) as value",
  },
};

/** Read anew for each scrape, so that every process of an installation gives the same. */
export async function storedMetrics(db: Database): Promise<Registry> {
  const registry = new Registry();
  for (const [name, { help, labels = [], query }] of Object.entries(gauges)) {
    const gauge = new Gauge({ name: `paceline_${name}`, help, labelNames: labels, registers: [registry] });
    for (const { value, ...labelled } of await rows<Record<string, string>>(db, sql.raw(query)))
      gauge.set(labelled, Number(value));
  }
  return registry;
}
