import { Refusal } from "@/lib/text/refusal";

export const codePages = [
  "utf-8",
  "utf-16le",
  "utf-16be",
  "latin-1",
  "windows-1252",
  "ibm-037",
  "ibm-273",
  "ibm-500",
  "ibm-1047",
  "ibm-1140",
  "ibm-1141",
  "ibm-1148",
] as const;

export type CodePage = (typeof codePages)[number];

/** What is left of a spelling without punctuation, a vendor's prefix and leading zeros. */
function essence(spelling: string): string {
  return spelling
    .toLowerCase()
    .replace(/[\s_.-]/g, "")
    .replace(/^(?:ebcdic|ibm|cp|ccsid|windows|win)*0*(?=\d)/, "");
}

const bySpelling = new Map<string, CodePage>([
  ...codePages.map((page) => [essence(page), page] as const),
  ["ascii", "utf-8"],
  ["usascii", "utf-8"],
  ["1208", "utf-8"],
  ["65001", "utf-8"],
  ["utf16", "utf-16le"],
  ["iso88591", "latin-1"],
  ["88591", "latin-1"],
  ["819", "latin-1"],
  ["ansi", "windows-1252"],
  ["ebcdic", "ibm-037"],
]);

export function parseCodePage(text: string): CodePage {
  const page = bySpelling.get(essence(text));
  if (page) return page;
  throw new Refusal(
    "invalid",
    "no-code-page",
    `"${text}" is not a code page that Paceline reads. Use one of ${codePages.join(", ")}.`,
    "encoding",
  );
}

export function isEbcdic(page: CodePage | "binary"): boolean {
  return page.startsWith("ibm-");
}
