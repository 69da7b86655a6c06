import { cobolCards, type Library } from "@/lib/text/languages/library.fixture";
import { checkAll, unitOf } from "../checking.fixture";
import { everyDeclaration } from "../declaration";

/** Fixed-format lines that start in area A. One that starts with `*` or `-` has that as its indicator. */
export function cards(...lines: string[]): string {
  return cobolCards(...lines.map((line) => (/^[*-]/.test(line) ? line : ` ${line}`)));
}

interface Parts {
  environment?: string[];
  files?: string[];
  storage?: string[];
  linkage?: string[];
  using?: string;
  /** Put in area B, unless it is the name of a paragraph: those start with `P-` or `S-`. */
  code?: string[];
}

export function program(name: string, parts: Parts): string {
  const { environment, files, storage = [], linkage, using, code = ["GOBACK."] } = parts;
  return cards(
    `IDENTIFICATION DIVISION. PROGRAM-ID. ${name}.`,
    ...(environment ? ["ENVIRONMENT DIVISION.", ...environment] : []),
    "DATA DIVISION.",
    ...(files ? ["FILE SECTION.", ...files] : []),
    "WORKING-STORAGE SECTION.",
    ...storage,
    ...(linkage ? ["LINKAGE SECTION.", ...linkage] : []),
    `PROCEDURE DIVISION${using ? ` USING ${using}` : ""}.`,
    ...code.map((line) => (/^(?:[PS]-|END PROGRAM|[*-])/.test(line) ? line : `    ${line}`)),
  );
}

/** Each as `code subject`. */
export function subjectsOf(texts: Library): string[] {
  return checkAll(texts).flatMap(({ faults }) => faults.map(({ code, subject }) => `${code} ${subject}`));
}

export function messagesOf(texts: Library): string[] {
  return checkAll(texts).flatMap(({ faults }) => faults.map(({ message }) => message));
}

/** Each field that has a name, as `NAME offset size`. */
export function placesOf(texts: Library): string {
  return everyDeclaration(unitOf(texts).data)
    .filter(({ field }) => field.name !== "FILLER")
    .map(({ field, offset, size }) => `${field.name} ${offset} ${size}`)
    .join(", ");
}
