import { expect, onTestFinished, test, vi } from "vitest";
import { pack, toBatch } from "./packed";

const MANY = 1000;

/** Whether this is a command holds for a whole process, so each test loads the threads afresh. */
async function asCommand() {
  vi.resetModules();
  const [threads, { tasks }] = await Promise.all([
    import("./threads"),
    import("@/lib/assembly/wiring/file-worker"),
  ]);
  threads.threadTasks.fill(async () => tasks);
  threads.workAsCommand();
  onTestFinished(async () => {
    await threads.endThreads();
    vi.resetModules();
  });
  const check = (hash) =>
    threads.runAside("findDamaged", toBatch([{ ...pack(Buffer.from("a")), hash }]), MANY);
  return { ...threads, check, here: vi.spyOn(tasks, "findDamaged") };
}

const hashes = Array.from({ length: 20 }, (_, at) => `wrong-${at}`);

test("while it waits, a command takes the last of the tasks that were put aside, and each has its own answer", async () => {
  const { check, helpWith, here } = await asCommand();
  expect((await helpWith(Promise.all(hashes.map(check)))).flat()).toEqual(hashes);
  expect(here.mock.calls[0][0].index[0].hash).toBe(hashes.at(-1));

  here.mockClear();
  expect((await Promise.all(hashes.map(check))).flat()).toEqual(hashes);
  expect(here).not.toHaveBeenCalled();
});

test("a task that fails on the main thread fails alone", async () => {
  const { check, helpWith, here } = await asCommand();
  here.mockImplementationOnce(() => {
    throw new Error("The disk has gone");
  });
  const checks = hashes.map(check);
  await expect(helpWith(Promise.all(checks))).rejects.toThrow("The disk has gone");
  expect((await Promise.all(checks.slice(0, -1))).flat()).toEqual(hashes.slice(0, -1));
});
