import fc from "fast-check";
import { expect, test } from "vitest";
import { continuationOf } from "./complete";
import { DeckParser, parseDeck } from "./parse-deck";

const parse = (...lines) => [...parseDeck(lines.join("\n"))];
const add = { verb: "add-event", event: "FIX-1", application: "ORDERS", from: "DEVELOPMENT", to: "TEST" };
const ADD = "ADD,EVENT,FIX-1,ORDERS,DEVELOPMENT,TEST";

test("a whole deck gives its commands with their lines, up to FIN", () => {
  const commands = parse(
    "LOGON SYSPAC",
    "MENU",
    "* Correct the rate",
    "ADD,EVENT,FIX-1,FOR,ORDERS,FROM,DEVELOPMENT,TO,TEST,%",
    "GENTYPE,I",
    "ORD-MAIN, P, 2",
    "* and all of the copycode",
    "*,C",
    "ord-c*,*",
    ".",
    "",
    "AUTHORIZE,EVENT,FIX-1,EXPAND,C",
    "SUBMIT,EVENT,FIX-1",
    "FIN",
    "anything at all",
  );
  expect(commands).toEqual([
    {
      ...add,
      line: 4,
      text: "ADD,EVENT,FIX-1,FOR,ORDERS,FROM,DEVELOPMENT,TO,TEST,GENTYPE,I",
      options: {},
      generation: {
        type: "I",
        list: [
          { name: "ORD-MAIN", type: "P", version: 2 },
          { name: "*", type: "C" },
          { name: "ORD-C*", type: "*" },
        ],
      },
    },
    {
      line: 12,
      text: "AUTHORIZE,EVENT,FIX-1,EXPAND,C",
      verb: "authorize-event",
      event: "FIX-1",
      options: { expand: "C" },
    },
    { line: 13, text: "SUBMIT,EVENT,FIX-1", verb: "submit-event", event: "FIX-1" },
  ]);
});

test.each([
  ADD,
  "add event fix-1 for orders from development to test",
  "ADD , EVENT , FIX-1 , FOR , ORDERS , DEVELOPMENT , TO , TEST",
  "ADD,EVENT,FIX-1,FOR ORDERS,FROM DEVELOPMENT,TO TEST",
  "ADD, EVENT, FIX-1, FOR, ORDERS %\r\nFROM, DEVELOPMENT, %\r\n* why\r\n  TO, TEST",
  `MENU ${ADD}`,
  `SYSPAC,${ADD}`,
  `${ADD.padEnd(72)}00000100`,
  `${"ADD,EVENT,FIX-1,%".padEnd(72)}PAC00010\n${"ORDERS,DEVELOPMENT,TEST".padEnd(72)}PAC00020`,
  `${"ADD,EVENT,FIX-1,ORDERS,DEVELOPMENT,".padEnd(76)}TEST`,
])("%j adds the same event", (deck) => {
  expect(parse(deck)).toMatchObject([add]);
});

test("a name that looks like a mistyped operator is a name where the count is right", () => {
  expect(parse("ADD,EVENT,E,FORD,PROM,TO,T0,REPLACE,N")).toMatchObject([
    { application: "FORD", from: "PROM", to: "T0", options: { replace: false } },
  ]);
});

test.each([
  ["", {}],
  [",MOVE,REPLACE,Y,APPLYMODS,4,5", { transfer: "move", replace: true, applymods: [4, 5] }],
  [",REPLACE:N,APPLYMODS,13 29,BATCH", { replace: false, applymods: [13, 29], mode: "batch" }],
  [",expand-status,user test,expand,r", { expandStatus: "USER_TEST", expand: "R" }],
  [",INCLUDE,WORKFILE,Y,ONLINE", { transfer: "include", workFile: true, mode: "online" }],
])("AUTHORIZE with %j gives its options", (written, options) => {
  const [command] = parse(`AUTHORIZE,EVENT,fix it 2${written}`);
  expect([command.event, command.options]).toEqual(["FIX_IT_2", options]);
});

test("commas between applymods do not make a blank-delimited command comma-delimited", () => {
  expect(parse("AUTHORIZE EVENT E APPLYMODS 4,5 COPY")[0].options).toEqual({
    applymods: [4, 5],
    transfer: "copy",
  });
});

test.each(["submit", "undo", "reset", "release", "backout"])("%s takes an event", (verb) => {
  expect(parse(`${verb} ,EVENT,E`)).toMatchObject([{ verb: `${verb}-event`, event: "E" }]);
});

test.each([
  ["SUBMTI,EVENT,E", /^Line 1, column 1: expected a command .* found "SUBMTI"\. Did you mean SUBMIT\?/],
  ["RE,EVENT,E", /column 1: RE could be REFRESH, RELEASE, RENAME, RESET or REACTIVATE/],
  ["AUTHORIZE,EVENT,E,APPLYMODS,99", /^Line 1, column 19: There is no applymod 99/],
  ["LINK APPLICATION A T0 STATUS S", /column 20: .*Did you mean TO\?/],
  ["DISPLAY APPLICATION A FOR STATSU S", /column 27: .*Did you mean STATUS\?/],
  ["LINK APPLICATION A", /expected the name of the status, but the command ends/],
  ["DISPLAY STATUS", /column 15: expected the name of the status, .* list the names with SELECT STATUS\.$/],
  ["DISPLAY OBJECT", /list the names with SELECT OBJECT\.$/],
  ["PURGE JOB", /list the names with SELECT JOB\.$/],
  ["LINK EVENT A B", /column 6: expected a type of entity \(APPLICATION or STATUS\)/],
  ["DISPLAY EVENT E NOW", /column 17: expected the end of the command/],
  ["COPY JOB A FOR B", /column 12: expected TO/],
  ["MODIFY,REQUEST,R,SUBJCT,x", /column 18: .*Did you mean SUBJECT\?/],
  ["MODIFY REQUEST R SUBJECT 'no end", /column 26: this quote is not closed/],
  ["MODIFY,APPLICATION,A", /column 21: expected what to change \(TITLE, .*no screen/],
  ["ADD,STATUS,S", /expected TYPE/],
  ["ADD,EVENT,E", /expected the application, the origin and the destination/],
  ["PURGE,APPLICATION,A", /expected CONFIRM/],
  ["ADD,JOB,J,TEXT\n//J JOB", /the text is not closed/],
  ["ADD,WORKPLAN,W,TEXT\nTYPE SELECTION\n* NATYPE P\n.", /^Line 3, column 3: .*Did you mean NATTYPE\?/],
  ["GENLIST,EVENT,E", /expected GENTYPE/],
  ["PACADJST FNR 1 2", /FNR needs its database/],
  ["PROFILE", /PROFILE sets up/],
  ["ADD,EVENT,E,*,D,T", /column 13: .*needs GENTYPE M/],
  [`${ADD},GENTYPE,M,SETUID,U`, /SETUID belongs to GENTYPE C or S/],
  [`${ADD},NAME,A*`, /NAME belongs to GENTYPE P or U/],
  [`${ADD},GENTYPE,S,SETUID,U`, /GENTYPE S needs SETNUM/],
  [`${ADD},GENTYPE,P,WITH,FMTIME,10:00:00`, /a time needs its date/],
  [`${ADD},GENTYPE,P,WITH,FMDATE,26-02-30`, /expected a date/],
  [`${ADD},%\nWHERE,A*,SIZ,4`, /^Line 2, column 10: .*Did you mean SIZE\?/],
  ["SUBMIT,EVNT,E", /^Line 1, column 8: .*Did you mean EVENT\?/],
  ["SUBMIT,EVENT", /^Line 1, column 13: expected the name of the event, but the command ends/],
  ["SUBMIT,EVENT,E,NOW", /column 16: expected the end of the command, but found "NOW"/],
  ["SUBMIT,EVENT,E*", /column 14: "E\*" cannot be the name of the event/],
  ["SUBMIT,EVENT,%", /^Line 1, column 14: % continues the command, but the deck ends/],
  ["AUTHORIZE,EVENT,E,%\n  EXPNAD,C", /^Line 2, column 3: .*Did you mean EXPAND\?/],
  ["AUTHORIZE,EVENT,E,EXPAND,X", /\(C, E, R, U or N\), but found "X"\.$/],
  ["AUTHORIZE,EVENT,E,COPY,MOVE", /column 24: MOVE cannot be given with COPY/],
  ["AUTHORIZE,EVENT,E,APPLYMODS,MOVE", /expected the number of an applymod/],
  [`${ADD},REPLACE,Y,REPLACE,N`, /REPLACE is given twice/],
  ["ADD,EVENT,E,FOR,A,FORM,D,TO,T", /column 19: .*Did you mean FROM\?/],
  ["ADD,EVENT,E,FOR,A,FROM,D,T0,T,GENTYPE,I", /column 26: .*Did you mean TO\?/],
  ["ADD,EVENT,E,FOR,A,TO,T", /expected the name of the origin status, but found "TO"/],
  [`${ADD},GENTYPE,I\nA,P`, /^Line 1, column 49: the object list is not closed/],
  [`${ADD},GENTYPE,I\nA,P\nFIN`, /not closed.*before line 3/],
  [`${ADD},GENTYPE,I\nA,P\nSUBMIT,EVENT,FIX-1\n.`, /not closed.*before line 3/],
  [`${ADD},GENTYPE,I\nA,Q\n.`, /^Line 2 \(A,Q\): Q is not an object type/],
  [`${ADD},GENTYPE,I\n*\n.`, /^Line 2, column 1: a lone \*/],
  ["//STEP EXEC PACBATCH", /this is JCL/],
])("%j is refused with its place and cause", (deck, message) => {
  expect(() => parse(deck)).toThrow(message);
});

const entity = (action, entity, name, more = {}) => ({ verb: "entity", action, entity, name, ...more });

test.each([
  ["ADD", "TO", ""],
  ["LINK", "TO", ""],
  ["DISPLAY", "FOR", ""],
  ["MODIFY", "FOR", " DBID 7"],
  ["PURGE", "FOR", ""],
  ["SELECT", "FOR", ""],
])("%s names a link from either end, with or without %s and the type", (verb, operator, field) => {
  const link = entity(verb.toLowerCase(), "link", "SHOP", { status: "QA", fields: field ? { dbid: 7 } : {} });
  for (const [first, type, name] of [
    ["APPLICATION shop", "STATUS", "qa"],
    ["STATUS qa", "APPLICATION", "shop"],
  ])
    for (const middle of [`${operator} ${type} `, `${type} `, `${type.slice(0, 3)} `, `${operator} `, ""]) {
      const command = `${verb} ${first} ${middle}${name}${field}`;
      expect(parse(command, command.replaceAll(" ", ","))).toMatchObject([link, link]);
    }
});

test.each(["APPLICATION", "EVENT", "JOB", "KEYWORD", "REQUEST", "STATUS", "WORKPLAN"])(
  "every verb takes %s",
  (type) => {
    const of = (action, more = {}, name = "X1") => entity(action, type.toLowerCase(), name, more);
    const confirmed = type === "APPLICATION" ? " CONFIRM" : "";
    expect(
      parse(
        ...[
          `DISPLAY ${type} x1`,
          `DI ${type[0]} x1`,
          `SELECT ${type} x*`,
          `SEL,${type}`,
          `PURGE ${type} x1${confirmed}`,
        ],
        ...[`COPY ${type} x1 TO x2`, `COPY ${type} x1 x2`, `RENAME ${type} x1 TO x2`, `REN,${type},x1,x2`],
      ),
    ).toMatchObject([
      ...[of("display"), of("display"), of("select", {}, "X*"), of("select", {}, "*"), of("purge")],
      ...["copy", "copy", "rename", "rename"].map((action) => of(action, { to: "X2" })),
    ]);
    // Where a deck would need fields, these open a form.
    for (const verb of ["add", "modify"])
      expect(new DeckParser(`${verb} ${type} x1`, true).next().command).toMatchObject(of(verb));
  },
);

const list = (generation) => ({ generation });
test.each([
  [
    `ADD,APPLICATION,A,TITLE,Anna's shop,KEYWORDS,one two`,
    { entity: "application", fields: { title: "Anna's shop", keywords: ["one", "two"] } },
  ],
  [
    `add status qa type test desc "Slow, but sure"`,
    { entity: "status", fields: { type: "test", description: "Slow, but sure" } },
  ],
  [`MODIFY,STATUS,QA,DESCRIPTION 'a, b'`, { entity: "status", fields: { description: "a, b" } }],
  ["MOD REQ R PRIORITY 1", { entity: "request", fields: { priority: 1 } }],
  ["ADD,JOB,J,TEXT\n//J JOB 100%\n//* kept\n\n.", { fields: { text: "//J JOB 100%\n//* kept\n" } }],
  ["MODIFY EVENT E MREQ R EXPAND C", { verb: "modify-event", request: "R", options: { expand: "C" } }],
  [
    "AUTH,EV,E,JOB,night run,FTT,T,CAT,D,EXPA,C",
    { options: { job: "NIGHT_RUN", translationTable: "T", catalog: "default", expand: "C" } },
  ],
  [
    `${ADD},SCHEDULED,31-05-01,AT,22:00:00,MREQ,R,ARCEVENT,A`,
    { schedule: { at: "2031-05-01 22:00:00" }, request: "R", archiveEvent: "A" },
  ],
  [
    "ADD,EVENT,E@GEN,FOR,*,FROM,M,TO,T,GENTYPE,M,MREQ,R",
    { event: "E@GEN", application: "*", ...list({ type: "M" }) },
  ],
  ["ADD,EVENT,E,A,BATCH,ONLINE", { from: "BATCH", to: "ONLINE" }],
  [`${ADD},GENTYPE,C,SETUID,anna,SETNAME,spring`, list({ type: "C", workplan: "ANNA-SPRING" })],
  [
    `${ADD},GENTYPE,S,SETUID,anna,SETNUM,03,SETLOC,LOCAL`,
    list({ workplan: "ANNA-3", notes: [expect.stringContaining("SETLOC")] }),
  ],
  [`${ADD},GENTYPE,R`, list({ type: "R" })],
  [`${ADD},GENTYPE,L,LOCKTYPE,H,VERSIONS,Y`, list({ lock: "H", versions: true })],
  [
    `${ADD},GENTYPE,P,WITH,NAME,A*,USER,AN*,TYPE,P,%\nFMDATE,97-02-01,FMTIME,08:00:00,TODATE,26-01-31,TOTIME,09:30:00`,
    list({
      select: ['SELECT "A*" NATTYPE P USERID AN* FMDATE 1997-02-01 08:00:00 TODATE 2026-01-31 09:30:00'],
    }),
  ],
  [
    `${ADD} %\nGENTYPE, U %\nURL-PART-1, https://git.test/ %\nURL-PART-2, Shop/ %\nFILE-PATTERN, A* %\nEXT-PATTERN, nsn`,
    list({ url: "https://git.test/Shop/", file: "A*", extension: "NSN" }),
  ],
  [
    `${ADD},WHERE,A*,NATTYPE P,EXCEPT (AB*)`,
    list({ list: [{ name: "SELECT A* NATTYPE P EXCEPT (AB*)", type: "*" }] }),
  ],
  [
    `${ADD},GENTYPE,I\n* date of the release\n* nattype p\n.`,
    list({ list: [{ name: "SELECT * NATTYPE P", type: "*" }] }),
  ],
  [
    "GENLIST,EVENT,E,GENTYPE,I\nA,P,TEST\n.",
    { verb: "modify-event", ...list({ list: [{ name: "A", type: "P", status: "TEST" }] }) },
  ],
  ["GENLIST,EVENT,E,GENTYPE,W", { verb: "write-list", event: "E" }],
  ["TRY, EVENT, E", { verb: "try", name: "E" }],
  ["REFRESH EVENT E", { verb: "refresh-event" }],
  ["DEACTIVATE A* NATTYPE P FOR SHOP", { verb: "deactivate", list: [{ name: "SELECT A* NATTYPE P" }] }],
  ["MIGLOAD;SCAN", { verb: "migload", loads: false }],
  ["SCANOBJ APPL=A,SVAL=x,SELECT=* MODE R", { scan: { select: "* MODE R" } }],
  ["LOGON SYSPAA\nLOGON SYSPACA", { verb: "admin" }],
  ["SYSPACA", { verb: "admin" }],
  ["ADMIN UNLOCK", { verb: "unlock" }],
  ["/SET ON TRACK 9", { verb: "track", on: true }],
  ["SET OFF TRACK", { verb: "track", on: false }],
])("%j is read", (deck, command) => {
  expect(parse(deck)).toMatchObject([command]);
});

test.each([
  ["", {}],
  ["0002", { version: 2 }],
  ["LAST", { back: 0 }],
  ["LAST - 1", { back: 1 }],
  ["LAST-2", { back: 2 }],
  ["LAST -1 0003", { back: 1, version: 3 }],
])("DISPLAY OBJECT with %j takes a status and an application in every form", (which, version) => {
  const read = (rest) => parse(`DISPLAY OBJECT main ${which} ${rest}`)[0];
  expect(read("shop")).toMatchObject({ name: "MAIN", ...version, either: "SHOP" });
  expect(read("qa shop")).toMatchObject({ ...version, status: "QA", application: "SHOP" });
  for (const words of ["FOR APPLICATION", "APPLICATION", "FOR", "APPL"]) {
    expect(read(`${words} shop`)).toMatchObject({ ...version, status: undefined, application: "SHOP" });
    expect(read(`qa ${words} shop`)).toMatchObject({ ...version, status: "QA", application: "SHOP" });
  }
});

test.each([
  ["au", ["AUTHORIZE"], []],
  ["link s", ["STATUS", "STORAGESPACE", "SYSTEM"], []],
  ["submit,event,fi", [], ["event"]],
  ["auth event e copy ex", ["EXPAND", "EXPAND-STATUS"], []],
  ["auth event e expand ", ["C", "E", "R", "U", "N"], []],
  ["add event e for a ", ["FROM"], ["status"]],
  ["link application a to ", ["STATUS"], ["status"]],
  ["modify status s d", ["DESCRIPTION"], []],
  ["select object * for a where * natt", ["NATTYPE"], []],
  ["nonsense ", [], []],
])("%j is completed from the grammar", (text, keywords, names) => {
  expect(continuationOf(text)).toMatchObject({ keywords, names });
});

test("a command is handed out before a bad one after it is read", () => {
  const commands = parseDeck("SUBMIT,EVENT,E\nNONSENSE")[Symbol.iterator]();
  expect(commands.next().value.event).toBe("E");
  expect(() => commands.next()).toBeRefused("command-syntax", "2", "1");
});

test("any jumble of words is read or refused with a line", () => {
  const words = [
    "ADD,EVENT,",
    "AUTHORIZE EVENT ",
    "E",
    "FOR",
    "GENTYPE,I",
    "APPLYMODS",
    ...[
      "MOD ST ",
      "DISPLAY OBJECT ",
      "GENLIST,EVENT,",
      "LINK,APPLICATION,",
      "WHERE",
      "LAST",
      "TEXT",
      "GENTYPE,P",
      "'",
      '"',
    ],
    "4",
    ..."%,,  \n.*:",
  ];
  const outcome = (deck) => {
    try {
      return `Read ${parse(deck).length}`;
    } catch (error) {
      return `${error.name} ${error.message}`;
    }
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words), { size: "medium" }), (parts) => {
      expect(outcome(parts.join(""))).toMatch(/^(Read|Refusal Line) \d+/);
    }),
    { seed: 1, numRuns: 500 },
  );
});
