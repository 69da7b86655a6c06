import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { program } from "@/test/sources";
import { parseDeck } from "./parse-deck";
import { runDeck } from "./run-deck";

const parse = (...lines) => [...parseDeck(lines.join("\n"))];
const FORMER = "COMPARE,ALL,,A,IN,APPLICATION,SHOP,TO,APPLICATION,SHOP";

/** SHOPDEV (10/20) has A and the second message edited, and B added. SHOPTST (10/21) has the first versions. */
async function shopWithLibraries() {
  const messages = (text) => `SHOP\n0001\n0002\n0001E One\n0002E ${text}\n#Long\n`;
  const shop = await newApplication({
    "A.NSP": `* Old\n${program("old")}`,
    "K.NSN": program("k"),
    "N01APMSL.ERR": messages("Two"),
  });
  await shop.release("CONTROL", "TEST");
  await shop.call("link.set", {
    application: "SHOP",
    status: "DEVELOPMENT",
    library: "SHOPDEV",
    dbid: 10,
    fnr: 20,
  });
  await shop.call("link.set", { application: "SHOP", status: "TEST", library: "SHOPTST", dbid: 10, fnr: 21 });
  shop.write("DEVELOPMENT", {
    "A.NSP": `* New\n${program("new")}`,
    "B.NSP": program("b"),
    "N01APMSL.ERR": messages("Zwei"),
  });
  const run = async (...lines) => {
    const results = [];
    for await (const result of runDeck({ call: shop.call }, lines.join("\n"))) results.push(result);
    return results;
  };
  const printed = async (...lines) =>
    (await run(...lines)).at(-1).output.map((line) => line.replace(/ +/g, " ").trim());
  return { ...shop, run, printed };
}

test("production is listed by state, arrival, job and data set, and events by their plans and lists", async () => {
  const { printed, run, release, write, undo, propose, call } = await shopWithLibraries();
  const promote = async (list, files) => {
    write("DEVELOPMENT", files);
    await release("DEVELOPMENT", "TEST", list);
    return (await release("TEST", "PRODUCTION", list)).name;
  };
  await release("TEST", "PRODUCTION");
  await promote("A,P\nPAY,*", { "cobol/PAY.cbl": "       PROGRAM-ID. PAY.\n" });
  const undone = await promote("A,P", { "A.NSP": program("wrong") });
  await undo(undone);
  await release("PRODUCTION", "RETIRE", "K,N");
  const { name: waiting } = await propose("TEST", "PRODUCTION", "K*,*");
  await call("event.authorize", { event: waiting });
  await call("event.submit", { event: waiting, schedule: { at: "2999-01-01T02:00", timeZone: "UTC" } });
  for (const [criteria, listed] of [
    ["A,T1,N,APPL,SHOP,STATE,C", ["A P version 2"]],
    ["A,T1,N,APPL,SHOP,STATE,H", ["A P version 1"]],
    ["A,T1,N,APPL,SHOP,STATE,B", ["A P version 3"]],
    ["A,T1,N,APPL,SHOP,STATE,R", ["K N version 1"]],
    ["A,T1,N,APPL,SHOP,STATE,S", ["K N version 1"]],
    ["A,T1,N,APPL,SHOP,AVNO,3", ["A P version 3"]],
    ["A,T1,N,APPL,SHOP,JOB,2", ["A P version 2"]],
    ["A,T1,F,DSN,PROD.SHOP.COBOL,NODE,148,VOL,V1", ["PAY 3COS version 1"]],
    [`E,T1,M,EVENT,${waiting}`, ["K N version 1"]],
  ])
    expect(await printed(`LD,1,${criteria}`, "LP,1"), criteria).toEqual(listed);
  const lists = [undone, waiting].map((event, at) => `SD,${at + 1},E,T1,M,EVENT,${event}`);
  expect((await printed(...lists, "SC,1,2,1", "CP,1")).join()).toMatch(/A,P.*K\*,\*/);
  const through = async (way) => (await run(`${FORMER},WITH,TID,${way}`))[0].state;
  expect(await through("COMMAND")).not.toEqual(await through("WEB"));
  await expect(run("LD,1,A,T1,N,APPL,SHOP,JOB,9")).rejects.toBeRefused("no-such-arrival", "there are 3");
  await expect(run("LD,1,A,T1,F,DSN,PROD.PLI")).rejects.toBeRefused("no-folder", "folder named PROD.PLI");
});

test("COMPARE finds libraries through their links, and lists or expands what differs", async () => {
  const { printed } = await shopWithLibraries();
  const deck = (more) => [
    "COMPARE",
    "COMPARE,SAVED,,*,FM,LIB,SHOPTST,WHERE,DBID,10,FNR,21,%",
    `TO,LIB,SHOPDEV,WHERE,FNR,20,DBID,10,${more}`,
    ".",
    "FIN",
  ];
  expect(await printed(...deck("WITH,TYPE,PN"))).toEqual([
    "SHOP files in TEST | SHOP files in DEVELOPMENT",
    "! A P file | A P file",
    "< | B P file",
    "= K N file | K N file",
    "1 equal, 1 different, 0 only in the first, 1 only in the second",
  ]);
  expect(await printed(...deck("WITH,EXPAND"))).toEqual(
    expect.arrayContaining(["-WRITE 'old'", "+WRITE 'new'", "+++ b/B.NSP"]),
  );
});

test("COMPARE takes versions and statuses, and selects by user and date", async () => {
  const shop = await shopWithLibraries();
  await shop.release("DEVELOPMENT", "CONTROL", "A,P");
  const row = async (more) =>
    (
      await shop.printed(
        `COMPARE,ALL,,A,IN,APPLICATION,SHOP,STATUS,TEST,TO,APPLICATION,SHOP,WHERE,VERSION,2${more}`,
      )
    )[1];
  expect(await row(",WITH,USER,ADMIN,FMDATE,20010101")).toBe("! A P version 1 | A P version 2");
  expect(await row(",WITH,USER,ANNA")).toMatch(/^0 equal, 0 different/);
  expect(await row(",WITH,TODATE,2001-01-01,TOTIME,12:30")).toMatch(/^0 equal, 0 different/);
});

test("a library that no link carries is refused with those that have its name", async () => {
  const { run } = await shopWithLibraries();
  await expect(run("COMPARE,ALL,,A,FM,LIB,SHOPDEV,WHERE,DBID,10,FNR,99,TO,LIB,SHOPTST")).rejects.toBeRefused(
    "no-link-for-library",
    "No link carries library SHOPDEV, DBID 10, FNR 99. These carry the name: SHOP in DEVELOPMENT (10/20).",
  );
});

test("what has no effect is named in a note, and a password is never shown", () => {
  const [{ notes, text }] = parse(
    `${FORMER},WHERE,DBID,1,PASSWORD,hush,SEC,(1,2,hush,9),WITH,DIFF,SHORT . more`,
  );
  expect(notes.map((note) => note.split(" ")[0])).toEqual(["PASSWORD", "SEC", "DIFF", "SHORT", "An", "What"]);
  expect(text).not.toContain("hush");
});

test("lists are defined, collated, printed and compared in bulk", async () => {
  const { printed, run } = await shopWithLibraries();
  const lists = [
    "pd,db,1,fnr,2",
    "ld,1,a,t1,n,t3,s,appl,shop,status,test",
    "ld,2,m,t1,n,t3,s,db,10,fnr,20,lib,shopdev,t2,p",
    "lc,1,2,3",
  ];
  expect(await printed(...lists, "lp,1,disp")).toEqual(["A P version 1", "K N version 1"]);
  expect((await printed(...lists, "cp,3,disp,discr")).slice(1, -1)).toEqual([
    "! A P version 1 | A P file",
    "< | B P file",
    "> K N version 1 |",
  ]);
  expect(await printed(...lists, "bp,3")).toContain("+* New");
  expect(await printed(...lists, "bp,3,disregcl")).not.toContain("+* New");
  expect((await run(...lists, "lp,2,work")).at(-1)).toMatchObject({
    output: undefined,
    workFile: [expect.stringMatching(/^A /), expect.stringMatching(/^B /)],
  });
  await expect(run(...lists, "rp,3")).rejects.toBeRefused("no-report");
  await expect(run("lc,1,2,3")).rejects.toBeRefused("side-undefined", "There is no list 1");
});

const sequences = ["SD,1,C,T1,N,T3,S,APPL,SHOP,OBJ,A", "SD,2,M,T1,N,T3,S,LIB,SHOPDEV,OBJ,A"];

test("sequences are compared line by line, and a report picks lines by their marks", async () => {
  const { printed } = await shopWithLibraries();
  expect(await printed(...sequences, "SP,2")).toEqual(["* New", "WRITE 'new'", "END"]);
  expect((await printed(...sequences, "DP,1"))[1]).toBe("type P, version 1, A.NSP, utf-8");
  expect((await printed(...sequences, "SC,1,2,1,DISREGCL", "CP,1")).slice(1, -1)).toEqual([
    "! 2 WRITE 'old' | 2 WRITE 'new'",
    "= 3 END | 3 END",
  ]);
  expect(await printed(...sequences, "SC,1,2,1", "RD,1,!2,=1", "RP,1")).toEqual([
    "* New",
    "WRITE 'new'",
    "END",
  ]);
});

test("messages are collated by number, and long texts come with a language", async () => {
  const { printed } = await shopWithLibraries();
  const deck = (more) => [
    `LD,1,C,T1,E,APPL,SHOP,${more}`,
    `LD,2,M,T1,E,LIB,SHOPDEV,${more}`,
    "LC,1,2,1",
    "CP,1",
  ];
  expect((await printed(...deck("EBYTE,,OBJ,000*"))).slice(1, -1)).toEqual([
    "= 0001 One | 0001 One",
    "! 0002 Two | 0002 Zwei",
  ]);
  expect((await printed(...deck("EBYTE,1,OBJ,0002"))).slice(1, -1)).toEqual([
    "! 0002 Two / Long | 0002 Zwei / Long",
  ]);
});

test("a report is saved as a text in a development library only, and what it replaces is kept", async () => {
  const { run, files, call, faults } = await shopWithLibraries();
  const save = (lines, library, name) =>
    run(...sequences, "SC,1,2,1", `RD,1,${lines}`, `RT,1,LIB,${library},OBJ,${name}`);
  await save("=1", "SHOPDEV", "NOTES");
  const [hash] = /[0-9a-f]{64}/.exec((await save("!1", "SHOPDEV", "NOTES")).at(-1).notes[0]);
  expect(files("DEVELOPMENT")["NOTES.NST"]).toBe("* Old\nWRITE 'old'\n");
  expect(atob((await call("content.read", { hash })).base64)).toBe("END\n");
  await expect(save("=1", "SHOPTST", "NOTES")).rejects.toBeRefused(
    "not-a-workspace",
    "only events may change",
  );
  await expect(save("=1", "SHOPDEV", "A")).rejects.toBeRefused("file-exists", "A.NSP, which is no text");
  expect(await faults()).toEqual([]);
});

test("SCANOBJ prints its hits under their objects", async () => {
  const { printed } = await shopWithLibraries();
  expect(await printed("SCANOBJ S,SHOP,,PN,TEST,,,'k,Y")).toEqual(["K (N) version 1", "1: WRITE 'k'"]);
});

test.each([
  [
    "SCANOBJ S,SHOP,A*,GAL,,,,End Of,Y",
    { name: "A*", types: ["G", "A", "L"], text: "End Of", absolute: true, fromVersion: 1, toVersion: 9999 },
  ],
  [
    "SCANOBJ S,SHOP,,3COS,,2,0,X=1",
    { types: ["3COS"], text: "X=1", absolute: false, fromVersion: 2, toVersion: 2 },
  ],
  ["SCANOBJ FUNC=S,APPL=SHOP,FMVER=0,%\nTOVER=0,SVAL=X=1", { text: "X=1", absolute: false }],
  ["SCANOBJ SVAL=X,APPL=SHOP,STATUS=TEST,FMVER=3", { text: "X", absolute: false, status: "TEST" }],
])("%j asks for its scan", (deck, scan) => {
  expect(parse(deck)[0].scan).toEqual({ application: "SHOP", status: "CONTROL", ...scan });
});

test.each([
  ["COMPARE,ALL,,A,IN,APPLICATION,SHOP", "expected TO"],
  ["COMPARE,ALL,,A,IN,FOLDER,SHOP", "LIB, LIBRARY or APPLICATION"],
  [`${FORMER},WITH,EXPANT`, "Did you mean EXPAND?"],
  [`${FORMER},WITH,TID,T1`, "WEB, API, COMMAND or BATCH"],
  [`${FORMER},WITH,FMTIME,12:00`, "a time needs its date"],
  [`${FORMER},VERSION,1,VERSION,2`, "VERSION is given twice"],
  ["LD,9,C,T1,N", "the number of a list (1 to 8)"],
  ["LD,1,M,T1,N,LIB,A,CVNO,1", "CVNO does not go with kind M"],
  ["LD,1,C,T1,M,APPL,SHOP", "belong to events"],
  ["LD,1,C,T1,F,T2,P,APPL,SHOP", "P is no type of group F"],
  ["SD,1,C,T1,N,APPL,SHOP", "OBJ with the name"],
  ["LC,1,2,3,DISREGC", "the end of the command"],
  ["SCANOBJ S,SHOP", "the text to look for"],
  ["SCANOBJ S,SHOP,,PZ,,,,X", "Z is not a type"],
  ["SCANOBJ S,SHOP,,,,,,A,B", "cannot hold a comma"],
  ["SCANOBJ APPL=SHOP,TRACE=Y", 'cannot place "TRACE=Y"'],
])("%s is refused: %s", (deck, words) => {
  expect(() => parse(deck)).toBeRefused("command-syntax", words);
});
