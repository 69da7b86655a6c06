import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readDdm } from "@/lib/text/languages/natural/ddm";
import { compareEntries, ddmEntries, messageEntries } from "./compare-entries";

const customer = readFileSync("examples/orders/source/natural/CUSTOMER.NSD", "utf8");
const messages = readFileSync("examples/orders/source/natural/N01APMSL.ERR", "utf8");
const differences = (before, after) =>
  compareEntries(before, after)
    .filter(({ mark }) => mark !== "=")
    .map(({ mark, key, changed }) => [mark, key, ...changed].join(" "));

test("a DDM gives its file and its fields, with or without line numbers and with either decimal sign", () => {
  const ddm = readDdm(customer);
  expect(ddm).toMatchObject({ name: "CUSTOMER", dbid: 20, fnr: 102, databaseType: "ADABAS" });
  expect(ddm.fields[0]).toMatchObject({
    shortName: "AA",
    name: "CUSTOMER-ID",
    format: "N",
    length: 8,
    suppression: "N",
    descriptor: "D",
  });
  expect(ddm.fields[5]).toMatchObject({
    name: "CREDIT-LIMIT",
    format: "P",
    length: 9,
    decimals: 2,
    line: 16,
  });
  expect(readDdm(customer.replace(/^/gm, "0010").replaceAll("9.2", "9,2"))).toEqual(ddm);
  expect(readDdm("WRITE 'x'")).toBeUndefined();
});

test("DDMs are compared by field, and say what of a field differs", () => {
  const changed = customer
    .replace("FILE: 102", "FILE: 103")
    .replace("A   30  N D", "A   40  N  ")
    .replace("  1 AC CITY                              A   24  N D", "G 1 AI ADDRESS")
    .replace("ISO 3166", "another comment");
  expect(differences(ddmEntries(customer), ddmEntries(changed))).toEqual([
    "! (file) file",
    "! CUSTOMER-NAME length descriptor",
    "> CITY",
    "< ADDRESS",
  ]);
});

test("a field that has only moved differs in its position", () => {
  const [line] = /^ {2}1 AA .*\n/m.exec(customer);
  expect(differences(ddmEntries(customer), ddmEntries(customer.replace(line, "") + line))).toEqual([
    "! CUSTOMER-ID position",
  ]);
});

test("messages are compared by number, with or without their long texts", () => {
  const changed = `${messages.replace("lift the block", "help").replace(/^0004E.*\n/m, "")}0007E New.\n0001E Again.\n`;
  expect(differences(messageEntries(messages), messageEntries(changed))).toEqual([
    "< 0001 (2)",
    "! 0003 long text",
    "> 0004",
    "< 0007",
  ]);
  expect(differences(messageEntries(messages, "3", false), messageEntries(changed, "3", false))).toEqual([]);
});

test.each([
  ["5>", "0005 0006"],
  ["0002<", "0001 0002"],
  ["000*", "0001 0002 0003 0004 0005 0006"],
  ["01*", ""],
])("the range %s has the messages %s", (range, numbers) => {
  expect(
    messageEntries(messages, range)
      .map(({ key }) => key)
      .join(" "),
  ).toBe(numbers);
});
