import { expect, test } from "vitest";
import { describeLineEnds } from "./line-ends";

test.each([
  [Buffer.from("a\r\nb\r\n"), "utf-8", "CRLF"],
  [Buffer.from("a\r\nb\n"), "utf-8", "CRLF and LF"],
  [Buffer.from("a\r\nb", "utf16le"), "utf-16le", "CRLF"],
  [Buffer.from([0xc1, 0x15, 0xc2, 0x15]), "ibm-037", "NL"],
  [Buffer.from("100%"), "utf-8", null],
])("line ends are named, case %#", (bytes, codePage, expected) => {
  expect(describeLineEnds(bytes, codePage)).toBe(expected);
});
