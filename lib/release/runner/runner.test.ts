import { renameSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { newApplication } from "@/test/installation";
import { failAt, holdAt } from "@/test/interruptions";
import { startPaceline, until } from "@/test/process";
import { program, reportOf } from "@/test/sources";
import { startWorker } from "@/lib/assembly/wiring/worker";

const main = (text) => ({ "MAIN.NSP": program(text) });

/** TEST holds version 1, and an event with the next change is approved. */
async function readyToRun(options) {
  const shop = await newApplication(main("one"));
  await shop.release("CONTROL", "TEST");
  return { shop, event: await approve(shop, main("two"), "MAIN,P", options) };
}

async function approve(shop, files, list, options) {
  shop.write("DEVELOPMENT", files);
  const { name } = await shop.propose("DEVELOPMENT", "TEST", list, options);
  await shop.call("event.authorize", { event: name });
  return name;
}

const release = async (shop, event) => shop.finish((await shop.call("event.release", { event })).name);
const stepsOf = (event) => [...reportOf(event).matchAll(/^Step (\d)/gm)].map(([, step]) => step).join("");

test("a failed run puts its files back and keeps the lock, and a new submit resumes it", async () => {
  const { shop, event } = await readyToRun();
  const waiting = await approve(shop, { "NEXT.NSP": program("next") }, "NEXT,P");
  await failAt(shop, "event.step 6");
  await shop.call("event.submit", { event });
  await shop.call("event.submit", { event: waiting });
  expect(await shop.finish(event)).toMatchObject({
    state: "started",
    locked: true,
    failure: "the disk broke",
  });
  expect(shop.files("TEST")).toEqual(main("one"));
  expect(await shop.versions("CONTROL")).toEqual({ MAIN: 1 });
  expect(await shop.faults()).toEqual([]);
  expect((await shop.finish(waiting)).failure).toContain(`SHOP is locked by ${event}`);
  await expect(shop.submit(waiting)).rejects.toBeRefused("application-locked", `SHOP is locked by ${event}`);
  await expect(shop.call("event.modify", { event, list: "*,*" })).rejects.toBeRefused(
    "wrong-event-state",
    "it is started",
  );

  expect(stepsOf(await shop.submit(event))).toBe("12345567");
  await shop.submit(waiting);
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2, NEXT: 1 });
});

test("a reset run starts from step 1 and still makes one version", async () => {
  const { shop, event } = await readyToRun();
  await expect(shop.call("event.reset", { event })).rejects.toBeRefused(
    "wrong-event-state",
    "It has not run yet",
  );
  await failAt(shop, "event.step 4");
  await shop.submit(event);
  expect(await shop.call("event.reset", { event })).toMatchObject({ locked: true, failure: null });
  expect(stepsOf(await shop.submit(event))).toBe("1231234567");
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });
});

test("a release before step 6 backs the event out, and uses up no version number", async () => {
  const { shop, event } = await readyToRun();
  await failAt(shop, "event.step 5");
  await shop.submit(event);
  await shop.call("user.add", { user: "BEN", rights: ["submit"] });
  await expect(shop.as("BEN")("event.release", { event })).rejects.toBeRefused(
    "not-yours",
    "that is for ADMIN",
  );
  expect(await release(shop, event)).toMatchObject({ state: "backed-out", locked: false, failure: null });
  expect(shop.files("TEST")).toEqual(main("one"));
  await shop.submit(await approve(shop, main("three"), "MAIN,P"));
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });
  expect(await shop.faults()).toEqual([]);
});

test("after step 6 a release completes the event, and a reset is refused", async () => {
  const { shop, event } = await readyToRun({ transfer: "move" });
  await failAt(shop, "event.step 7");
  expect(await shop.submit(event)).toMatchObject({ state: "started", step: 6 });
  await expect(shop.call("event.reset", { event })).rejects.toBeRefused("already-in-place");
  expect(await release(shop, event)).toMatchObject({ state: "completed", locked: false });
  expect([shop.files("TEST"), shop.files("DEVELOPMENT")]).toEqual([main("two"), main("two")]);
  await expect(release(shop, event)).rejects.toBeRefused("wrong-event-state", "To reverse it, undo it");
});

test("a location that is gone stops the run by name, and is not made again", async () => {
  const { shop, event } = await readyToRun();
  const folder = shop.folder("TEST");
  renameSync(folder, `${folder}-away`);
  expect(await shop.submit(event)).toMatchObject({
    locked: false,
    failure: expect.stringContaining(`The location ${folder} cannot be used: it does not exist`),
  });
  renameSync(`${folder}-away`, folder);
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
});

test("one event that is submitted twice at once runs once", async () => {
  const { shop, event } = await readyToRun();
  await Promise.all([1, 2].map(() => shop.call("event.submit", { event })));
  const [finished] = await Promise.all([1, 2].map(() => shop.finish(event)));
  expect(stepsOf(finished)).toBe("1234567");
  await expect(shop.submit(event)).rejects.toBeRefused("wrong-event-state", "it is completed");
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });
});

test("of two changes to one object that are submitted at once, the second is stopped", async () => {
  const { shop, event } = await readyToRun();
  const rival = await approve(shop, main("rival"), "MAIN,P");
  const ended = await Promise.all([shop.submit(event), shop.submit(rival)]);
  expect(ended.map(({ state }) => state).sort()).toEqual(["authorized", "completed"]);
  expect(ended.find(({ failure }) => failure).failure).toContain("regression:");
  expect(shop.files("TEST")).toEqual(main(ended[0].failure ? "rival" : "two"));
  expect(await shop.faults()).toEqual([]);
});

test("the worker resumes a killed run, and takes a new one from the queue", async () => {
  const { shop, event } = await readyToRun();
  const hold = await holdAt(shop, "event.step 6");
  const killed = startPaceline(shop.env, ["event", "submit", event]);
  await hold.reached(killed.ended);
  await killed.kill();
  await hold.letGo();
  // As if a worker had taken the job and been killed with it.
  await shop.query("update graphile_worker._private_jobs set locked_at = now(), locked_by = 'gone'");

  const worker = await startWorker(shop.runtime);
  onTestFinished(() => worker.stop());
  await until(async () => !(await shop.show(event)).running);
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });

  const next = await approve(shop, main("three"), "MAIN,P");
  await shop.call("event.submit", { event: next });
  await until(async () => !(await shop.show(next)).running);
  expect(shop.files("TEST")).toEqual(main("three"));
});
