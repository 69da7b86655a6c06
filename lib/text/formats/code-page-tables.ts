import { createRequire } from "node:module";
import { type CodePage, codePages } from "./code-page-names";
import { onFirstUse } from "./on-first-use";

export type SingleBytePage = Exclude<CodePage, "utf-8" | "utf-16le" | "utf-16be" | "latin-1">;
type Tables = Record<number, { dec: string[] } | undefined>;

const tables = Object.fromEntries(
  codePages.map((page) => [page, onFirstUse(() => loadTable(page as SingleBytePage))]),
) as Record<SingleBytePage, () => Uint16Array>;

/** The UTF-16 code of each of a page's 256 bytes. */
export function characterTable(page: SingleBytePage): Uint16Array {
  return tables[page]();
}

function loadTable(page: SingleBytePage): Uint16Array {
  // The package's 273 has gaps. The page is 1141 with the currency sign where that has the euro.
  if (page === "ibm-273") return loadTable("ibm-1141").map((code) => (code === 0x20ac ? 0xa4 : code));

  // Required on first use and kept out of the bundle, so that commands which meet only UTF-8 start sooner.
  const all = createRequire(import.meta.url)("codepage/dist/sbcs.full.js") as Tables;
  const characters = all[Number(page.split("-")[1])]?.dec;
  if (!characters) throw new Error(`The codepage package has no table for ${page}`);
  // Windows reads the five bytes that its page leaves open as the controls of the same number.
  return Uint16Array.from(characters, (character, byte) =>
    character === "\ufffd" ? byte : character.charCodeAt(0),
  );
}
