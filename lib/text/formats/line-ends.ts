import { type CodePage, isEbcdic } from "./code-page-names";

/** The kinds of line end in a file, in words: "CRLF", or "CRLF and LF". Null for a file of one line. */
export function describeLineEnds(bytes: Uint8Array, codePage: CodePage): string | null {
  const text = new TextDecoder(codePage.startsWith("utf-16") ? codePage : "latin1").decode(bytes);
  const [lineFeed, newLine] = isEbcdic(codePage) ? ["\x25", "\x15"] : ["\n", undefined];
  const single = text.replaceAll(`\r${lineFeed}`, "");
  const kinds = {
    CRLF: single.length < text.length,
    LF: single.includes(lineFeed),
    CR: single.includes("\r"),
    NL: newLine && single.includes(newLine),
  };
  return (
    Object.entries(kinds)
      .flatMap(([kind, present]) => (present ? kind : []))
      .join(" and ") || null
  );
}
