import { scanRow } from "@/lib/platform/scans/scan-row";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { groupBy } from "@/lib/text/formats/group-by";
import { generateModule } from "./estate";
import { type Row, type Settings, timeInProcess } from "./measure";

/** One thread, from bytes to the stored form. */
export async function benchScanning({ runs }: Settings): Promise<Row[]> {
  const files = Array.from({ length: 50 }, (_, module) => generateModule(module)).flat();
  const rows: Row[] = [];
  for (const [language, some] of groupBy(files, ({ type }) => objectType(type).language)) {
    const sources = some.map(({ type, text }) => ({ type, bytes: Buffer.from(text) }));
    const megabytes = sources.reduce((sum, { bytes }) => sum + bytes.length, 0) / 1e6;
    const time = await timeInProcess(runs, () =>
      sources.map(({ type, bytes }) => scanRow({ type, source: null, codePage: "utf-8" }, bytes)),
    );
    rows.push({
      work: `Scan ${language} on one core`,
      paceline: `${((megabytes / time) * 1000).toFixed(0)} MB/s`,
    });
  }
  return rows;
}
