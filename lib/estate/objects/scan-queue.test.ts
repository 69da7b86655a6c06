import { expect, test } from "vitest";
import { pack, toBatch } from "@/lib/platform/contents/packed";
import { storeContents } from "@/lib/platform/contents/store";
import { newInstallation } from "@/test/installation";
import { ScanQueue } from "./scan-queue";

test("scans wait until the end, unless too many bytes of source are behind", async () => {
  const { runtime, query } = await newInstallation();
  const queue = new ScanQueue(runtime.db, 3);
  const comments = `* ${"x".repeat(97)}\n`.repeat(250_000);
  const stored = async () =>
    (await query("select mentions from scans order by 1")).flatMap((row) => row.mentions);
  const seen = [];
  for (const name of ["A", "B", "C"]) {
    const content = pack(Buffer.from(`${comments}CALLNAT '${name}'\nEND\n`));
    queue.add(toBatch([content]), [[{ source: content.hash, type: "P", codePage: "utf-8" }]]);
    await storeContents(runtime.db, toBatch([content]));
    await queue.keepUp();
    seen.push(await stored());
  }
  expect(seen).toEqual([[], [], ["A"]]);
  expect((await queue.finish()).size).toBe(3);
  expect(await stored()).toEqual(["A", "B", "C"]);
});
