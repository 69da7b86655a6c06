import { expect, test } from "vitest";
import { newToken, openApi } from "@/test/api";
import { newApplication } from "@/test/installation";
import { program } from "@/test/sources";

// These call the routes that the section "APIs" of docs/reference/pac-compatibility.md gives.

const application = "SHOP";

async function newSite() {
  const shop = await newApplication({ "MAIN.NSP": "CALLNAT 'SIDE'\nEND\n", "SIDE.NSN": program("side") });
  const [{ post }, token] = [await openApi(shop), await newToken(shop)];
  const ask = async (path, input = {}) => {
    const { status, body } = await post(token, path, input);
    expect(status, `${path}: ${body.detail}`).toBe(200);
    return body;
  };
  /** Each row is a route, its input, and part of its answer. */
  const check = async (...rows) => {
    for (const [path, input, answer = {}] of rows) expect(await ask(path, input), path).toMatchObject(answer);
  };
  const names = async (path, input) => (await ask(path, input)).items.map(({ name }) => name);
  return { ...shop, ask, check, names };
}

const having = (fields) => expect.arrayContaining([expect.objectContaining(fields)]);

test("set-up", async () => {
  const { ask, check } = await newSite();
  const link = { application: "BANK", status: "QA" };
  const path = { application: "BANK", from: "CONTROL", to: "QA" };
  await check(
    ["application/add", { application: "DICT", kind: "predict" }, { kind: "predict" }],
    ["application/add", { application: "BANK" }],
    ["application/modify", { application: "BANK", title: "Loans", stepApplications: ["SHOP"] }],
    ["application/list", { search: "BANK" }, [{ name: "BANK", title: "Loans" }]],
    ["status/add", { status: "QA", type: "test" }],
    ["status/modify", { status: "QA", description: "Second test" }],
    ["link/set", link],
    ["link/set", { ...link, library: "BANKQA", dbid: 10, fnr: 32 }],
    ["link/show", link, { library: "BANKQA" }],
    [
      "link/select",
      { library: "BANK*", dbid: { from: 10, until: 10 }, stepApplication: "SH*" },
      { items: [link] },
    ],
    [
      "link/select",
      { statusType: "test", order: "status" },
      { items: [link, { application, status: "TEST" }] },
    ],
    ["link/select", { statusType: "test", added: { until: "2000-01-01" } }, { total: 0 }],
    ["user/add", { user: "ANNA" }],
    ["user/modify", { user: "ANNA", rights: ["authorize"] }],
    ["path/set", { ...path, authorizers: ["ADMIN"] }],
    ["path/set", { ...path, authorizers: ["ANNA"] }],
    ["application/show", { application: "BANK" }, { title: "Loans", paths: [{ authorizers: ["ANNA"] }] }],
    ["path/scan", { application: "BANK" }, [{ to: "QA" }]],
    ["job/add", { job: "TIDY", text: "//TIDY JOB\n//S1 EXEC PGM=IEFBR14\n" }],
    ["job/modify", { job: "TIDY", text: "//TIDY JOB\n//S2 EXEC PGM=IEFBR14\n" }],
    ["job/show", { job: "TIDY" }, { text: expect.stringContaining("//S2") }],
    ["job/list", { job: "TID*" }, [{ name: "TIDY" }]],
    ["job/purge", { job: "TIDY" }],
  );
  expect(await ask("status/list")).toEqual(having({ name: "QA", description: "Second test" }));
  expect(await ask("user/list")).toEqual(having({ name: "ANNA", rights: ["authorize"] }));
});

test("events", async () => {
  const { ask, check, names, finish, query } = await newSite();
  const [route, one] = [{ application, from: "CONTROL", to: "TEST" }, { event: "E1" }];
  await check(
    ["event/add", { ...route, event: "GONE", list: "MAIN,P" }],
    ["event/purge", { event: "GONE" }],
    ["event/add", { ...route, ...one, list: "MAIN,P", description: "First" }],
    ["event/modify", { ...one, append: "SIDE,N", description: "" }],
    ["event/authorize", one, { state: "authorized" }],
    [
      "event/show",
      one,
      { description: "", list: [{ name: "MAIN" }, { name: "SIDE" }], approvals: [{ user: "ADMIN" }] },
    ],
    ["event/withdrawApproval", one, { state: "validated" }],
    ["event/authorize", one],
    ["event/plan", one, { total: 2 }],
    ["event/submit", one, { state: "submitted" }],
    ["event/add", { ...route, event: "E2", to: "PRODUCTION", list: "MAIN,P", options: { mode: "batch" } }],
  );
  await finish("E1");
  expect((await ask("event/show", one)).report).toEqual(having({ text: "Submitted by ADMIN." }));
  await query("update events set locked = true where name = 'E1'");
  const since = { from: "2000-01-01" };
  for (const [criteria, found] of [
    [{}, ["E1", "E2"]],
    [{ application: "SHOQ>" }, []],
    [{ fromType: "control", toType: "production", mode: "batch", state: "pending" }, ["E2"]],
    [{ to: "T*", mode: "online", objects: { from: 2 }, modifiedBy: "ADM*" }, ["E1"]],
    [{ authorizedBy: "ADMIN", authorized: since, started: since, ended: since }, ["E1"]],
    [{ locked: true, submittedBy: "B<" }, ["E1"]],
    [{ scheduled: since, job: "*" }, []],
    [{ offset: 1, limit: 5 }, ["E2"]],
  ])
    expect(await names("event/select", { event: "E*", ...criteria }), JSON.stringify(criteria)).toEqual(
      found,
    );
});

test("objects", async () => {
  const { ask, check, names, release, write, finish } = await newSite();
  await release("CONTROL", "TEST");
  write("DEVELOPMENT", { "SIDE.NSN": program("two") });
  const { name: event } = await release("DEVELOPMENT", "TEST", "SIDE,N");
  const side = { application, name: "SIDE" };
  const request = { request: "R1" };
  await check(
    ["object/show", side, { versions: [{ version: 2, event }, { version: 1 }] }],
    ["object/read", { ...side, version: 1 }, { base64: btoa(program("side")) }],
    ["object/source", side, { version: 2 }],
    ["object/list", { application, status: "TEST" }, { total: 2 }],
    ["xref/uses", { application, name: "MAIN" }, { references: [{ name: "SIDE" }] }],
    ["xref/usedBy", side, { items: [{ name: "MAIN" }] }],
    [
      "object/placements",
      { name: "S*", statusType: "test" },
      { items: [{ version: 2, event, until: null }] },
    ],
    [
      "object/placements",
      { ...side, status: "TEST", history: true },
      { items: [{ version: 1 }, { version: 2 }] },
    ],
    [
      "object/placements",
      { status: "TEST", superseded: { from: "2000-01-01" } },
      { items: [{ ...side, version: 1 }] },
    ],
    ["object/versions", { placed: false }, { items: [{ ...side, version: 1 }] }],
    ["object/versions", { type: "N", version: { from: 2 } }, { total: 1 }],
    ["request/add", { request: "R0", subject: "Spare" }],
    ["request/purge", { request: "R0" }],
    ["request/add", { ...request, subject: "Fault" }],
    ["request/modify", { ...request, description: "At night" }],
    ["request/show", request, { subject: "Fault", description: "At night" }],
  );
  expect(await names("request/list")).toEqual(["R1"]);

  const out = await ask("event/add", {
    application,
    from: "CONTROL",
    to: "MAINTENANCE",
    list: "MAIN,P",
    ...request,
  });
  await check(["event/authorize", { event: out.name }], ["event/submit", { event: out.name }]);
  await finish(out.name);
  const { items } = await ask("changeLog/list", { application, name: "MAIN" });
  expect(items).toMatchObject([{ state: "open", request: "R1" }]);
  await check(["changeLog/purge", { application, id: items[0].id }, { purged: 1 }]);
});
