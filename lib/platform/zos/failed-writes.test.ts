import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { runPaceline } from "@/test/process";
import { startZosmf } from "@/test/zosmf-server";

const WRITE_B = /^PUT .*\(B\)/;
const program = (word: string) => [1, 2, 3, 4].map((line) => `       DISPLAY '${word} ${line}'.\n`).join("");
const sources = (word: string, names = "ABC") =>
  Object.fromEntries([...names].map((name) => [`${name}.cbl`, program(`${word} ${name}`)]));

/** The status is a data set, and holds the first version of A, B and C. */
async function onHost(status = "TEST") {
  const zos = await startZosmf({
    "SHOP.COBOL": { recfm: "FB", lrecl: 80 },
    "SHOP.JCL": { recfm: "FB", lrecl: 80 },
  });
  const shop = await newApplication(sources("OLD"), { hosts: { MF: zos.host } });
  const location = { kind: "zos", host: "MF", dataSets: [{ type: "3COS", name: "SHOP.COBOL" }] };
  await shop.call("link.set", { application: "SHOP", status, location });
  await shop.release("CONTROL", status);
  const members = zos.members("SHOP.COBOL");
  const deploy = async (names?: string) => {
    shop.write("DEVELOPMENT", sources("NEW", names));
    return shop.approveAndSubmit((await shop.propose("DEVELOPMENT", "TEST")).name);
  };
  const release = async (event: string) => {
    await runPaceline(shop.env, ["event", "release", event]);
    const { report, ...shown } = await shop.show(event);
    return { ...shown, report: report.map(({ text }) => text).join("\n") };
  };
  return { zos, shop, members, before: new Map(members), deploy, release };
}

test("a member that a failed write has cut short is put back with the others", async () => {
  const { zos, shop, members, before, deploy, release } = await onHost();
  zos.plan(WRITE_B, "out-of-space");
  const failed = await deploy();
  expect([failed.failure, members]).toEqual([expect.stringContaining("out of space"), before]);
  expect((await release(failed.name)).report).toContain("cbl/B.cbl was cut short");
  expect(await shop.faults()).toEqual([]);
});

test("a new member that was cut short is removed", async () => {
  const { zos, members, before, deploy } = await onHost();
  zos.plan(/^PUT .*\(D\)/, "out-of-space");
  await deploy("D");
  expect(members).toEqual(before);
});

test("while putting back fails too, the event cannot be released", async () => {
  const { zos, members, before, deploy, release } = await onHost();
  zos.plan(WRITE_B, "out-of-space", "out-of-space", "out-of-space", "out-of-space");
  const { name } = await deploy("B");
  expect(await release(name)).toMatchObject({ state: "started", locked: true });
  expect(members.get("B")).toHaveLength(2);
  expect(await release(name)).toMatchObject({ state: "backed-out", locked: false });
  expect(members).toEqual(before);
});

test("an undo that is cut short leaves the release whole", async () => {
  const { zos, shop, members, deploy } = await onHost();
  const { name } = await deploy();
  const released = new Map(members);
  zos.plan(WRITE_B, "out-of-space");
  await expect(shop.undo(name)).rejects.toThrow("out of space");
  expect([members, await shop.faults()]).toEqual([released, []]);
});

test("a member that somebody else has changed meanwhile stays, and the release says so", async () => {
  const { zos, members, deploy, release } = await onHost();
  const theirs = [Buffer.alloc(80, 0xc1)];
  zos.plan(WRITE_B, async () => members.set("A", theirs));
  zos.plan(/^PUT .*\(C\)/, "out-of-space");
  const { report } = await release((await deploy()).name);
  expect(members.get("A")).toEqual(theirs);
  expect(report).toMatch(/Released by .*backed out.*cbl\/A.cbl/);
  expect(report).not.toContain("nothing has changed");
});

test("a save in the editor that is cut short puts the old text back, or says where it is", async () => {
  const { zos, shop, members, before } = await onHost("MAINTENANCE");
  const address = { application: "SHOP", status: "MAINTENANCE", name: "B", type: "3COS" };
  const { hash } = await shop.call("editor.open", address);
  const save = () =>
    shop.call("editor.save", { ...address, hash, text: program("NEW").replace("\n", "  \n") });
  zos.plan(WRITE_B, "out-of-space");
  await expect(save()).rejects.toBeRefused("host-fault", "out of space");
  expect(members).toEqual(before);
  zos.plan(WRITE_B, "out-of-space", 500);
  await expect(save()).rejects.toBeRefused(
    "not-put-back",
    `may be cut short. "paceline content cat ${hash}"`,
  );
});

test("an export of jobs that is cut short puts the member back", async () => {
  const { zos, shop } = await onHost();
  const members = zos.members("SHOP.JCL");
  const old = [Buffer.alloc(80, 0xc1)];
  members.set("BIND", old);
  await shop.call("job.add", { job: "BIND", text: "//BIND JOB\n//LINK EXEC PGM=IEWL\n" });
  zos.plan(/^PUT .*\(BIND\)/, "out-of-space");
  const place = { kind: "zos", host: "MF", dataSet: "SHOP.JCL" };
  await expect(shop.call("job.export", { place, job: "BIND", replace: true })).rejects.toBeRefused(
    "host-fault",
    "out of space",
  );
  expect(members.get("BIND")).toEqual(old);
});
