import { callerOf } from "@/lib/assembly/operations/caller";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { loadConfig } from "@/lib/platform/runtime/config";
import { openRuntime } from "@/lib/platform/runtime/runtime";
import { duration, newHome, type Row, type Settings, timeInProcess } from "./measure";

/** Ten for each event. They are not chained, since only their number and size count here. */
const RECORDS = `
  insert into audit_records (number, at, username, channel, action, application, subject, details, hash)
  select n, timestamptz '2020-01-01Z' + n * interval '3 minutes', 'USER' || n / 10 % 200, 'web',
    'event.' || (array['added', 'validated', 'approved', 'submitted', 'checked', 'step', 'step', 'step', 'step', 'completed'])[n % 10 + 1],
    'APP' || n / 10 % 40, 'APP' || n / 10 % 40 || '-' || n / 10,
    jsonb_build_object('planHash', repeat(md5((n / 10)::text), 2), 'objects', n % 50), repeat(md5(n::text), 2)
  from generate_series(1, $1::int) n`;

const searches: Record<string, InputOf<"audit.list">> = {
  "one event": { search: "app7-247" },
  "a common word": { search: "approved" },
  "a word that is in none": { search: "nowhere" },
  "a user and an action": { search: "user17 approved" },
  "an action that is rare": { action: "backup.made" },
  "a user in one month": { user: "USER17", from: "2020-03-01", until: "2020-04-01" },
};

export async function benchAudit(settings: Settings): Promise<Row[]> {
  const count = settings.objects ?? 1_000_000;
  const runtime = await openRuntime(loadConfig({ PACELINE_HOME: newHome(settings).path }));
  try {
    await runtime.pool.query(RECORDS, [count]);
    await runtime.pool.query("vacuum analyze audit_records");
    const call = callerOf(runtime, { username: "ADMIN", channel: "command", systemUser: "bench" });
    const rows: Row[] = [];
    for (const [what, filter] of Object.entries(searches)) {
      const page = { ...filter, limit: 50, countUpTo: 10_000 };
      rows.push({
        work: `Search ${count.toLocaleString("en")} audit records for ${what} (limit 500 ms)`,
        paceline: duration(await timeInProcess(settings.runs, () => call("audit.list", page))),
      });
    }
    return rows;
  } finally {
    await runtime.close();
  }
}
