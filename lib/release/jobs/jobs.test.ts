import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runDeck } from "@/lib/assembly/commands/run-deck";
import { callerOf } from "@/lib/assembly/operations/caller";
import { sessionOf } from "@/lib/assembly/operations/session-of";
import { readFiles, scratchFolder } from "@/test/files";
import { newApplication } from "@/test/installation";
import { runPaceline, until } from "@/test/process";
import { finishRun } from "./runner";

const node = (script: string, more = {}) => ({
  command: [process.execPath, "-e", script, "{parm}"],
  ...more,
});
const programs = {
  EXIT: node("process.exitCode = +process.argv[1]"),
  SHOUT: node("console.log(fs.readFileSync(0, 'utf8').toUpperCase())"),
  COPY: node("fs.copyFileSync(process.env.DD_IN, process.env.DD_OUT)"),
  SLOW: node("setTimeout(() => {}, 1e6)", { seconds: 0.05 }),
  WAIT: node("setTimeout(() => {}, 1e6)"),
};
const files = { "CART.NSP": "WRITE 'CART'\nEND\n" };

async function run({ call, runtime }, job: string, more = {}, caller = call) {
  const { run } = await caller("job.submit", { job, ...more });
  await finishRun(runtime, run);
  return call("job.showRun", { run });
}

async function everythingStored({ query }): Promise<string> {
  const tables = await query(
    "select schemaname || '.' || tablename as name from pg_tables where schemaname in ('public', 'graphile_worker')",
  );
  const all = await query(
    tables.map(({ name }) => `select t::text as row from ${name} t`).join(" union all "),
  );
  return all
    .map(({ row }) => row)
    .join("\n")
    .toUpperCase();
}

test("jobs keep their history, follow a new name on their paths, and travel through folders", async () => {
  const { call, as, runtime, folder } = await newApplication(files);
  const text = "//A JOB\n//S EXEC PGM=IEFBR14\n";
  await call("job.add", { job: "night run", text: "\uFEFF//A JOB  \r\n\r\n" });
  await call("job.modify", { job: "NIGHT_RUN", text, revision: 1 });
  await expect(call("job.modify", { job: "NIGHT_RUN", text: "", revision: 1 })).rejects.toBeRefused(
    "edit-conflict",
    "was changed by ADMIN",
  );
  expect(await call("job.show", { job: "NIGHT_RUN", version: 1 })).toMatchObject({
    text: "//A JOB\n",
    history: [{ version: 2 }, { version: 1 }],
  });
  await expect(call("job.modify", { job: "EMPTY_JOB", text })).rejects.toBeRefused("built-in", "Copy it");
  await expect(call("job.add", { job: "FAR", host: "ELSEWHERE" })).rejects.toBeRefused(
    "not-listed-by-operator",
    "has not listed ELSEWHERE",
  );
  await call("user.add", { user: "ANNA", rights: ["submit"] });
  await expect(as("ANNA")("job.copy", { job: "EMPTY_JOB", to: "MINE" })).rejects.toBeRefused(
    "right-missing",
    "administer right",
  );

  await call("path.set", {
    application: "SHOP",
    from: "CONTROL",
    to: "TEST",
    defaults: { job: "NIGHT_RUN" },
  });
  await call("job.rename", { job: "NIGHT_RUN", to: "NIGHT" });
  expect(await call("path.scan", { having: { job: "NIGHT" }, defaults: { job: "EMPTY_JOB" } })).toMatchObject(
    [{ to: "TEST", newDefaults: { job: "EMPTY_JOB" } }],
  );
  await expect(call("job.purge", { job: "NIGHT" })).rejects.toBeRefused(
    "job-in-use",
    "the path SHOP CONTROL → TEST",
  );

  const place = {
    kind: "folder",
    path: scratchFolder({
      "wide.JCL": Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
      "long.jcl": `//${"X".repeat(79)}`,
    }),
  };
  await call("job.export", { place });
  expect(readFiles(place.path)["NIGHT.jcl"]).toBe(text);
  await expect(call("job.export", { place })).rejects.toBeRefused("export-exists", "has NIGHT.jcl already");
  await expect(call("job.export", { place: { ...place, path: folder("PRODUCTION") } })).rejects.toBeRefused(
    "location-taken",
    "only events may change",
  );
  expect((await call("job.import", { place })).map(({ outcome }) => outcome)).toEqual([
    "unchanged",
    expect.stringMatching(/^skipped: line 1 is longer/),
    "added",
  ]);
  expect((await call("job.show", { job: "WIDE" })).text).toBe(text);
  await expect(
    callerOf(runtime, { username: "ADMIN", channel: "web" })("job.import", { place }),
  ).rejects.toBeRefused("not-listed-by-operator", 'listed as "folders"');
});

test("the local runner runs listed programs and decks with the submitter's rights, and can be cancelled", async () => {
  const shop = await newApplication(files, { programs });
  const { call, as, runtime } = shop;
  const add = (job: string, ...lines: string[]) =>
    call("job.add", { job, text: ["//J JOB", ...lines].join("\n") });
  await add(
    "STEPS",
    "//A EXEC PGM=COPY",
    "//IN DD *",
    "by @USER for @WHOM",
    "//OUT DD DSN=&&PASSED",
    "//B EXEC PGM=COPY",
    "//IN DD DSN=&&PASSED",
    "//OUT DD SYSOUT=*",
    "//C EXEC PGM=SLOW",
    "//D EXEC PGM=EXIT",
    "//E EXEC PGM=EXIT,PARM=3,COND=ONLY",
  );
  const steps = await run(shop, "STEPS", { parameters: { "@whom": "Bo" } });
  expect(steps).toMatchObject({
    state: "failed",
    result: "ABEND S322",
    outputs: [{ step: "B", text: "by ADMIN for Bo\n" }, { step: "C" }],
  });
  expect(steps.steps.map(({ code }) => code)).toEqual([0, 0, null, null, 3]);
  await expect(run(shop, "STEPS", { parameters: { WHOM: "A", TYPO: "B" } })).rejects.toBeRefused(
    "bad-job-parameter",
    "does not ask for @TYPO",
  );
  await add("OTHER", "//A EXEC PGM=EXIT", "//B EXEC PGM=IDCAMS,COND=ONLY");
  await expect(run(shop, "OTHER")).rejects.toBeRefused(
    "bad-jcl",
    "Line 3 of the JCL: IDCAMS is not a program",
  );
  await add("LEAK", "//A EXEC PGM=EXIT,PARM=@PASSWORD");
  await expect(run(shop, "LEAK", { passwords: { PASSWORD: "x" } })).rejects.toBeRefused(
    "bad-jcl",
    "only in the data of SYSIN",
  );

  const parameters = { NAME: "E1", APPLICATION: "SHOP", FROM: "CONTROL", TO: "TEST", OBJECTS: "CA*" };
  expect((await run(shop, "PROPOSE_OBJECTS", { parameters })).state).toBe("succeeded");
  await add("APPROVE", "//A EXEC PACBATCH", "//CMSYNIN DD *", "AUTHORIZE,EVENT,E1");
  await call("user.add", { user: "ANNA", rights: ["submit"] });
  expect(await run(shop, "APPROVE", {}, as("ANNA"))).toMatchObject({
    result: "CC 0012",
    outputs: [{ text: expect.stringContaining("ANNA does not have the authorize right") }],
  });
  await run(shop, "APPROVE");
  await run(shop, "SUBMIT_EVENT", { parameters: { NAME: "E1" } }, as("ANNA"));
  expect(await shop.show("E1")).toMatchObject({ state: "completed", submittedBy: "ANNA" });

  const deck =
    "ADD,EVENT,E2,SHOP,TEST,PRODUCTION,GENTYPE,I\n*,*\n.\nAUTHORIZE,EVENT,E2,JOB,STEPS,PARAMETER,whom=Bo,COPY\nSCANPATH,HAVING-JOB,STEPS\nSUBMIT JOB EMPTY_JOB";
  const states = [];
  for await (const { state } of runDeck(sessionOf(runtime, { username: "ADMIN", channel: "batch" }), deck))
    states.push(state);
  expect(states.slice(1)).toEqual([
    "authorized",
    expect.stringMatching(/^0 paths/),
    "run 6 ended with CC 0000",
  ]);
  expect((await call("job.ofEvent", { event: "E2" })).values).toEqual({ WHOM: "Bo" });

  await add("LONG", "//A EXEC PGM=WAIT", "//B EXEC PGM=EXIT,COND=EVEN");
  const { run: long } = await call("job.submit", { job: "LONG" });
  const ended = finishRun(runtime, long);
  await until(async () => (await call("job.showRun", { run: long })).state === "running");
  await expect(as("ANNA")("job.cancel", { run: long })).rejects.toBeRefused(
    "not-yours",
    "for ADMIN or an administrator",
  );
  await call("job.cancel", { run: long });
  expect(await ended).toMatchObject({ state: "cancelled", result: "ABEND S222" });
});

test("an event runs the job that was approved, stays resumable when it fails, and stores no password", async () => {
  const gate = join(scratchFolder({ code: "8" }), "code");
  const GATE = node("process.exitCode = +fs.readFileSync(process.env.GATE, 'utf8')", {
    environment: { GATE: gate },
  });
  const shop = await newApplication(files, { programs: { ...programs, GATE } });
  const { call, env } = shop;
  const text =
    "//J JOB\n//* @NOTE\n//A EXEC PGM=SHOUT\n//SYSIN DD *\n@EVENT to @STATUS-TO as @PASSWORD\n//B EXEC PGM=GATE";
  await call("job.add", { job: "AFTER", text });
  const plain = await shop.propose("CONTROL", "TEST");
  const event = plain.name;
  const hashWith = async (options) =>
    (await call("event.modify", { event, options, validate: true })).planHash;
  await expect(hashWith({ job: "AFTER" })).rejects.toBeRefused(
    "bad-job-parameter",
    "needs a value for @NOTE",
  );
  await expect(hashWith({ job: "AFTER", jobParameters: { NOTE: "a", PASSWORD: "x" } })).rejects.toBeRefused(
    "bad-input",
    "a password cannot be a parameter",
  );
  const hashes = [
    plain.planHash,
    await hashWith({ job: "AFTER", jobParameters: { NOTE: "a" } }),
    await hashWith({ jobParameters: { NOTE: "b" } }),
  ];
  await call("job.modify", { job: "AFTER", highestCode: 0 });
  expect(new Set([...hashes, await hashWith({})]).size).toBe(4);
  await call("event.authorize", { event });
  await call("job.modify", { job: "AFTER", text: "//J JOB\n//A EXEC PGM=IEFBR14\n" });

  const passwords = { PASSWORD: "Tr0ub4dor" };
  await expect(call("event.submit", { event })).rejects.toBeRefused("password-needed", "needs @PASSWORD");
  await expect(
    call("event.submit", { event, passwords, schedule: { at: "2099-01-01 10:00" } }),
  ).rejects.toBeRefused("password-not-stored");
  await call("event.submit", { event, passwords });
  // Another process leaves the run to the one that has the password.
  expect(JSON.parse((await runPaceline(env, ["--json", "event", "show", event])).stdout)).toMatchObject({
    state: "submitted",
    job: { version: 1 },
  });
  expect(await shop.finish(event)).toMatchObject({
    state: "started",
    step: 6,
    locked: true,
    failure: expect.stringContaining("It ended with CC 0008"),
  });
  expect(shop.files("TEST")).toEqual(files);

  writeFileSync(gate, "0");
  const again = await runPaceline(env, ["event", "submit", event, "--password-stdin"], {
    input: "Tr0ub4dor\r\n",
  });
  expect(again).toMatchObject({ status: 0, stdout: `${event} is completed.\n` });
  expect((await call("job.showRun", { run: 2 })).outputs[0].text).toBe(`${event} TO TEST AS ********`);
  expect(await everythingStored(shop)).not.toContain("TR0UB4DOR");
  expect(await shop.faults()).toEqual([]);
});

test("a lost password stops an event before it changes anything, and a job's deck cannot wait for its own application", async () => {
  const shop = await newApplication(files);
  const { call, query } = shop;
  await call("job.add", { job: "ASKS", text: "//J JOB X,PASSWORD=@PASSWORD\n//A EXEC PGM=IEFBR14" });
  const { name: event } = await shop.propose("CONTROL", "TEST", "*,*", { job: "ASKS" });
  await call("event.authorize", { event });
  await call("event.submit", { event, passwords: { PASSWORD: "x" } });
  await query(
    `update events set task = task || '{"hold": {"ticket": "of a process that died", "until": 0}}' where task is not null`,
  );
  expect(await shop.finish(event)).toMatchObject({
    state: "authorized",
    locked: false,
    failure: expect.stringContaining("never stores"),
  });
  expect(shop.files("TEST")).toEqual({});

  expect((await shop.release("CONTROL", "TEST", "*,*", { job: "CHECK_PATHS" })).state).toBe("completed");
  const { name } = await shop.propose("TEST", "PRODUCTION", "*,*", {
    job: "SUBMIT_EVENT",
    jobParameters: { NAME: event },
  });
  expect((await shop.approveAndSubmit(name)).state).toBe("started");
  expect((await call("job.showRun", { run: 2 })).outputs[0].text).toContain(`cannot wait for ${event}`);
  await shop.undo(name);
  expect(shop.files("PRODUCTION")).toEqual({});
});
