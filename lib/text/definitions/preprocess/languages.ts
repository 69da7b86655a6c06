import { Refusal } from "@/lib/text/refusal";

/** By the kind of each one's generator. */
export const hostLanguages = {
  cobol: { label: "COBOL", programType: "3COS", library: "*SYSCOB*" },
  pli: { label: "PL/I", programType: "3PLI", library: "*SYSPLI*" },
  assembler: { label: "Assembler", programType: "3ASM", library: "*SYSBAL*" },
} as const;
export type HostLanguage = keyof typeof hostLanguages;

/** Predict lets COBOL, BAL and ASSEMBLER be cut short. */
export function parseHostLanguage(given: string): HostLanguage {
  const word = given.trim().toUpperCase();
  const begins = (whole: string): boolean => word !== "" && whole.startsWith(word);
  if (begins("COBOL")) return "cobol";
  if (begins("BAL") || begins("ASSEMBLER") || word === "ASM") return "assembler";
  if (/^P(?:L\/?[I1])?$/.test(word)) return "pli";
  throw new Refusal(
    "invalid",
    "no-language",
    `NAT2902 The preprocessor has no language "${given.slice(0, 40)}". It takes COBOL, PL/I and BAL.`,
    "language",
  );
}

export function hostLanguageOf(programType: string): HostLanguage | undefined {
  return (Object.keys(hostLanguages) as HostLanguage[]).find(
    (language) => hostLanguages[language].programType === programType,
  );
}

/** Predict files a program without a library under *SYSCOB* and the like. Such a name points at no application. */
export function ownLibrary(library: string | undefined): string | undefined {
  return library && !/^\*SYS[A-Z]{3}\*$/.test(library) ? library : undefined;
}
